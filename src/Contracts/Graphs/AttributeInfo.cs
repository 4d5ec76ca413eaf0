namespace Coterie;

public enum AttributeType
{
    Discrete,
    Numeric,
    Terms,
}

/// <summary>Something that is known of a graph's vertices.</summary>
[GenerateSerializer, Immutable, Alias("coterie.attribute-info")]
public sealed record AttributeInfo([property: Id(0)] string Name, [property: Id(1)] AttributeType Type);
