using Coterie.Contracts.Options;

namespace Coterie;

/// <summary>
/// How to read a table of vertex attributes. Whatever is left out is worked out from the table, and guesses appear in
/// the graph's notes.
/// </summary>
[GenerateSerializer, Immutable, Alias("coterie.attribute-options")]
public sealed record AttributeOptions
{
    internal const string TypesHelp = "Types instead of guesses, such as zip=discrete,age=numeric,tags=terms,*=skip.";
    internal const string TermSeparatorHelp = "What stands between the terms of a set, such as a comma. By default, a semicolon or a bar.";

    [Id(0), Option("The file's name, for its extension and for messages. It is never opened.")]
    public string? FileName { get; init; }

    [Id(1)]
    [Option("The attribute table's column with the vertices' names, by name or by number from 1. By default, the one that has the most.")]
    public string? KeyColumn { get; init; }

    [Id(2), Option("The attribute table's first row is a header.")]
    public bool? Header { get; init; }

    [Id(3), Option("What stands between the attribute table's cells.", Choices = ["comma", "semicolon", "tab", "bar", "space"])]
    public string? Separator { get; init; }

    [Id(4), Option(TypesHelp)]
    public string? AttributeTypes { get; init; }

    [Id(5), Option(TermSeparatorHelp)]
    public string? TermSeparator { get; init; }

    [Id(6), Option("Drop all attributes that the graph has, and not only those that the table has too.")]
    public bool Replace { get; init; }
}

/// <param name="Values">For each attribute that the vertex has, a string, a double or an array of terms.</param>
[GenerateSerializer, Immutable, Alias("coterie.vertex-attributes")]
public sealed record VertexAttributes([property: Id(0)] string Vertex, [property: Id(1)] IReadOnlyDictionary<string, object> Values);
