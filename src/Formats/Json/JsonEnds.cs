using Coterie.Formats.NodeLink;
using Coterie.Formats.Tables;

namespace Coterie.Formats.Json;

/// <summary>Finds the two ends among an edge's fields. Where they have other names than the usual, the first edge shows which.</summary>
internal sealed class JsonEnds(InputFile file, ReadingHints hints)
{
    private (string? Source, string? Target)? _keys;

    public static FieldValue? FirstOf(Dictionary<string, FieldValue> fields, params ReadOnlySpan<string?> names)
    {
        foreach (string? name in names)
        {
            if (name is not null && fields.TryGetValue(name, out FieldValue value))
            {
                return value;
            }
        }

        return null;
    }

    /// <param name="isRecord">Whether the edge is a line of its own, and so like a row of a table, whose first fields are the ends.</param>
    public void Set(NodeOrEdge edge, bool isRecord)
    {
        edge.Source = FirstOf(edge.Fields, hints.SourceColumn, "source", "from", "src");
        edge.Target = FirstOf(edge.Fields, hints.TargetColumn, "target", "to", "dst");
        _keys ??= edge is { Source: not null, Target: not null } ? (null, null) : Guess(edge, isRecord);
        edge.Source ??= FirstOf(edge.Fields, _keys.Value.Source);
        edge.Target ??= FirstOf(edge.Fields, _keys.Value.Target);
    }

    private (string? Source, string? Target) Guess(NodeOrEdge edge, bool isRecord)
    {
        string[] keys = [.. edge.Fields.Where(field => field.Value.Items is null).Select(field => field.Key)];
        string?[] wanted = [hints.SourceColumn, hints.TargetColumn];
        if (Array.Find(wanted, key => key is not null && !edge.Fields.ContainsKey(key)) is { } missing)
        {
            string fields = SafeText.List(keys.Select(SafeText.Quote));
            throw file.ErrorAt(edge.Line, $"it has no field {SafeText.Quote(missing)}; its fields are {fields}");
        }

        if (ColumnNames.FindEnds(keys, _ => true) is { } named)
        {
            return (keys[named.Source], keys[named.Target]);
        }

        string[] free = Array.FindAll(keys, key => !ColumnNames.IsTime(key) && !ColumnNames.IsRelation(key) && !ColumnNames.IsRowId(key)
            && key is not ("id" or "weight" or "value"));
        if (free is not [var first, var second, ..] || edge.Source is not null || edge.Target is not null)
        {
            return (null, null);
        }

        string? partner = Array.Find(free, key => ColumnNames.ArePair(first, key));
        if (partner is null && !isRecord && free.Length > 2)
        {
            return (null, null);
        }

        file.Note(
            $"Edges join the fields {SafeText.Quote(first)} and {SafeText.Quote(partner ?? second)}; " +
            "--source-column and --target-column choose others.");
        return (first, partner ?? second);
    }
}
