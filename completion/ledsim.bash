# Bash completion for ledsim. Commands, options and chipsets come from the command itself.

# The words that an option takes, or failure where it takes anything else.
_ledsim_values() {
    local option=$1
    case $option in
    --chipset) _ledsim_chipsets ;;
    --peripheral) echo i80 rgb parlio spi uart rgb+parlio ;;
    --chip) echo esp32s3 esp32p4 esp32c3 esp32c6 esp32c5 esp32h2 ;;
    --memory) echo sram quad octal hex ;;
    --pattern) echo rainbow gradient stress random ;;
    --timing) echo auto fastled ;;
    *) return 1 ;;
    esac
}

# $ledsim is the caller's. The parts of a --chipset-file on the line are among them.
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
            return
        fi
    fi
    compopt +o default 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -P "$before" -W "$words" -- "${word#"$before"}")
}

# Where the function offers nothing, Bash offers file names.
complete -o default -F _ledsim ledsim
