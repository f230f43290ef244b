# Bash completion for ledsim. Every list comes from the command itself.
# The helpers use the variables $ledsim, $command and $word of _ledsim.

# Prints the names that an option takes, and fails if it takes anything else.
_ledsim_values() {
    case $1 in
    --chipset) _ledsim_chipsets ;;
    --*) "$ledsim" --complete "$command" "$1" 2>/dev/null ;;
    *) return 1 ;;
    esac
}

# Offers the files that are named like captures, and the folders. If no such file matches, it
# offers nothing, so that Bash offers every file: a capture may have any name.
_ledsim_captures() {
    local endings file files captures=()
    endings=$("$ledsim" --complete "$command" 2>/dev/null) || return 0
    endings=${endings//$'\n'/|}
    mapfile -t files < <(compgen -f -- "$word")
    for file in "${files[@]}"; do
        [[ ! ${file,,} =~ (${endings//./[.]})([.]gz)?$ ]] || captures+=("$file")
    done
    ((${#captures[@]})) || return 0
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -d -- "$word")
    COMPREPLY+=("${captures[@]}")
}

# Includes the parts of a --chipset-file that is on the line.
_ledsim_chipsets() {
    local file=()
    [[ ! ${COMP_WORDS[*]} =~ --chipset-file\ (=\ )?([^ ]+) ]] ||
        file=(--chipset-file "${BASH_REMATCH[2]/#\~/$HOME}")
    "$ledsim" chipsets --json "${file[@]}" 2>/dev/null | tr -d ' \n' |
        grep -oE '"name":"[^"]*"|"aliases":\[[^]]*' | cut -d: -f2 | tr '[",' ' '
}

_ledsim() {
    local ledsim=${COMP_WORDS[0]/#\~/$HOME} command=${COMP_WORDS[1]} help words before=
    local word=${COMP_WORDS[COMP_CWORD]} at=$((COMP_CWORD - 1)) option
    # Bash splits --option=a:8,b at the = and the colon.
    [[ $word != = ]] || word=
    while [[ ${COMP_WORDS[at]} == : ]]; do at=$((at - 2)); done
    [[ ${COMP_WORDS[at]} != = ]] || at=$((at - 1))
    option=${COMP_WORDS[at]}

    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        words="$("$ledsim" --help 2>/dev/null | sed -n 's/^  \([a-z]*\) .*/\1/p') --help --version"
    else
        help=$("$ledsim" help "$command" 2>/dev/null | grep -oE '^  (-[a-z], )?--[a-z-]+( [A-Z]+)?')
        if [[ $word == -* ]]; then
            words="$(grep -oE -- '--[a-z-]+' <<<"$help") --help"
        elif words=$(_ledsim_values "$option"); then
            before=${word%"${word##*[,/]}"}
        elif [[ $help == *" $option "@(FILE|FOLDER)* || $option == -o ]]; then
            return
        elif [[ $help == *" $option "[A-Z]* ]]; then
            words=
        elif [[ $command == golden ]] && ((COMP_CWORD == 2)); then
            words="record check"
        elif [[ $command == chipsets ]]; then
            words=$(_ledsim_chipsets)
        else
            _ledsim_captures
            return
        fi
    fi
    compopt +o default 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -P "$before" -W "$words" -- "${word#"$before"}")
}

# Where the function offers nothing, Bash offers file names.
complete -o default -F _ledsim ledsim
