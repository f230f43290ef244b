"""The members of a command's JSON, and their types, as lines such as

    verify lanes[] name:string leds:integer|null findings:array
    verify lanes[].findings[].first frame:integer within:absent|string

Each names a command, the path of an object ("." is the whole document), and its members.
"""
import collections

from calls import walk

TYPE_NAMES = {dict: "object", list: "array", str: "string", int: "integer", float: "real",
              bool: "boolean", type(None): "null"}
EMPTY = {"absent", "null"}


def types_of(documents):
    """{path of an object: {member: types}}. An array's elements count as the member NAME[]."""
    objects = collections.defaultdict(list)
    for document in documents:
        for path, value in walk(document):
            if isinstance(value, dict):
                objects[path or "."].append(value)
    types = collections.defaultdict(lambda: collections.defaultdict(set))
    for path, instances in objects.items():
        for name in {name: None for instance in instances for name in instance}:
            for instance in instances:
                value = instance.get(name)
                types[path][name].add(TYPE_NAMES[type(value)] if name in instance else "absent")
                for element in value if isinstance(value, list) else []:
                    types[path][name + "[]"].add(TYPE_NAMES[type(element)])
    return types


def describe(documents_by_command):
    for command, documents in documents_by_command.items():
        for path, members in types_of(documents).items():
            yield " ".join([command, path, *(f"{name}:{'|'.join(sorted(types))}"
                                             for name, types in members.items())])


def breaks(lines, documents_by_command):
    """Names each member that is gone, or has a type that a released program would not expect."""
    today = {command: types_of(documents) for command, documents in documents_by_command.items()}
    for line in lines:
        command, path, *members = line.split()
        for name, text in (member.split(":") for member in members):
            released, now = set(text.split("|")), today[command][path][name]
            # A member that was only ever seen empty has no known type.
            known = released - EMPTY
            if not now or (known and (now - released or known - now)):
                yield f"{command} {path} {name}: was {text}, is {'|'.join(sorted(now)) or 'gone'}"
