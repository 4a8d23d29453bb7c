"""A plausible body for any operation, from its schema and the ids of real rows."""

ALIASES = {"class": "classes", "klass": "classes", "offering": "courses", "start": "versions"}
TEXTS = {"start": "9:00", "end": "10:00", "time": "9:00", "time_zone": "UTC", "weeks": "1"}
FORMATS = {"date": "2027-03-01", "email": "one@example.edu"}


def example_of(schema, shape, ids, everything=False, name=""):
    """With the required fields, or with `everything`."""
    if reference := shape.get("$ref"):
        shape = schema["components"]["schemas"][reference.rpartition("/")[2]]
    if choices := shape.get("allOf") or shape.get("oneOf"):
        return example_of(schema, choices[0], ids, everything, name)
    if "enum" in shape:
        return shape["enum"][0]
    match shape.get("type"):
        case "object":
            return {
                field: example_of(schema, part, ids, everything, field)
                for field, part in shape.get("properties", {}).items()
                if everything or field in shape.get("required", ())
            }
        case "array":
            return [example_of(schema, shape["items"], ids, everything, name)]
        case "integer" | "number":
            usual = shape.get("default") or max(1, shape.get("minimum", 1))
            return ids.get(ALIASES.get(name, name), ids.get(f"{name}s", usual))
        case "boolean":
            return False
    return FORMATS.get(shape.get("format")) or TEXTS.get(name, "new")
