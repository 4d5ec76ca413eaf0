using Coterie.Formats.NodeLink;

namespace Coterie.Formats.Dot;

/// <summary>The graph or a subgraph, with its nodes and defaults. One with a name may be opened again, and then still has them.</summary>
/// <param name="isKept">Whether it has a name, and so outlives its statement.</param>
internal sealed class DotScope(DotScope? parent, bool isKept = false)
{
    private const int BytesPerEntry = 256;

    private readonly OrderedDictionary<string, FieldValue> _nodes = [];
    private readonly Dictionary<string, DotScope> _named = [];

    public Dictionary<string, FieldValue> EdgeDefaults { get; } = [];

    public Dictionary<string, FieldValue> NodeDefaults { get; } = [];

    /// <summary>With those of its subgraphs. The graph itself keeps none.</summary>
    public IReadOnlyList<FieldValue> Nodes => _nodes.Values;

    public static Dictionary<string, FieldValue> Merge(Dictionary<string, FieldValue> earlier, Dictionary<string, FieldValue> later)
    {
        Dictionary<string, FieldValue> merged = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string key, FieldValue value) in earlier.Concat(later))
        {
            merged[key] = value;
        }

        return merged;
    }

    /// <param name="name">Null for a subgraph without one.</param>
    public DotScope Open(string? name, InputFile file)
    {
        if (name is null)
        {
            return new(this);
        }

        if (_named.TryAdd(name, new(this, isKept: true)))
        {
            file.Keep((2 * BytesPerEntry) + InputFile.SizeOf(name));
        }

        return _named[name];
    }

    public void Add(FieldValue node, InputFile file)
    {
        if (parent is not null && _nodes.TryAdd(node.Text, node))
        {
            file.Keep(isKept ? BytesPerEntry : 0);
            parent.Add(node, file);
        }
    }

    /// <summary>The defaults that hold here, and over them the attributes that an edge is given.</summary>
    public Dictionary<string, FieldValue> ForEdge(Dictionary<string, FieldValue> given)
    {
        Dictionary<string, FieldValue> own = EdgeDefaults.Count == 0 ? given : Merge(EdgeDefaults, given);
        return parent?.ForEdge(own) ?? Merge([], own);
    }

    /// <summary>The defaults for a node that is first named here, over those of the language.</summary>
    public Dictionary<string, FieldValue> ForNode(Dictionary<string, FieldValue> builtIn) =>
        Merge(parent?.ForNode(builtIn) ?? builtIn, NodeDefaults);
}
