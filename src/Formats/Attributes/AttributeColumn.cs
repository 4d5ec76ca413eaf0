namespace Coterie.Formats.Attributes;

public enum ColumnType
{
    Discrete,
    Numeric,
    Terms,
}

public sealed record AttributeColumn(string Name, ColumnType Type);
