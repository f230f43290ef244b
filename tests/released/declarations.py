"""Turns a release's declarations.txt into C that compiles and links only while all of it holds.

    header NAME                     what follows is reached through this header
    symbol NAME: TYPE               a function or a variable
    typedef NAME[: TYPE]            with no type for an enum, a struct or a union
    fields STRUCT: NAME TYPE; ...   in order, as positional and C++ initializers need; a bit-field
                                    has no type
    constants NAME[=VALUE]...       of an enum or the preprocessor; with no value if it may grow
    macros NAME...
"""
from releases import lines_of


def same_type(left, right, name):
    return f'_Static_assert(__builtin_types_compatible_p({left}, {right}), "{name}");'


def symbol(text):
    name, c_type = text.split(": ")
    yield same_type(f"__typeof__({name})", c_type, name)
    yield f"__attribute__((used)) static __typeof__({name}) *const address_of_{name} = &{name};"


def typedef(text):
    name, _, c_type = text.partition(": ")
    yield same_type(name, c_type or name, name)


def fields(text):
    struct, members = text.split(": ")
    before = None
    for name, _, c_type in (member.partition(" ") for member in members.split("; ")):
        field = f"(({struct} *)0)->{name}"
        if not c_type:
            yield f'_Static_assert(sizeof(+{field}), "{struct}.{name}");'
            continue
        yield same_type(f"__typeof__({field})", c_type, f"{struct}.{name}")
        if before:
            yield (f"_Static_assert(__builtin_offsetof({struct}, {before}) <= "
                   f'__builtin_offsetof({struct}, {name}), "the place of {struct}.{name}");')
        before = name


def constants(text):
    for name, _, value in (word.partition("=") for word in text.split()):
        yield f'_Static_assert(({name}) == ({value or name}), "{name}");'


def macros(text):
    # A macro may become a function or a constant.
    for name in text.split():
        yield f"#ifndef {name}\ntypedef __typeof__({name}) type_of_{name};\n#endif"


CHECKS = {check.__name__: check for check in (symbol, typedef, fields, constants, macros)}


def sources(path):
    """{header: C source}"""
    lines = {}
    for kind, _, text in (line.partition(" ") for line in lines_of(path)):
        if kind == "header":
            source = lines[text] = [f'#include "{text}"']
        else:
            source += CHECKS[kind](text)
    return {header: "\n".join(source) + "\n" for header, source in lines.items()}
