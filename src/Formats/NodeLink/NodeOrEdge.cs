namespace Coterie.Formats.NodeLink;

/// <summary>A node or an edge, as a parser has found it.</summary>
internal sealed class NodeOrEdge(bool isEdge, long line)
{
    public bool IsEdge => isEdge;

    public long Line => line;

    public FieldValue? Id { get; set; }

    public FieldValue? Source { get; set; }

    public FieldValue? Target { get; set; }

    public Dictionary<string, FieldValue> Fields { get; init; } = new(StringComparer.OrdinalIgnoreCase);

    public FieldValue? Find(string key) => Fields.TryGetValue(key, out FieldValue value) ? value : null;
}
