namespace Coterie;

/// <summary>
/// Changes that make one new version, all or nothing. The removals come first. What is not there to remove is counted
/// in a note.
/// </summary>
[GenerateSerializer, Immutable, Alias("coterie.graph-edit")]
public sealed record GraphEdit
{
    /// <summary>An edge that exists gets this weight, and goes if that is 0. Ends that do not exist are added.</summary>
    [Id(0)]
    public IReadOnlyList<Edge> AddEdges { get; init; } = Array.Empty<Edge>();

    /// <summary>Their weights play no part, and their ends stay.</summary>
    [Id(1)]
    public IReadOnlyList<Edge> RemoveEdges { get; init; } = Array.Empty<Edge>();

    [Id(2)]
    public IReadOnlyList<string> AddVertices { get; init; } = Array.Empty<string>();

    /// <summary>Each goes with its edges and its attributes.</summary>
    [Id(3)]
    public IReadOnlyList<string> RemoveVertices { get; init; } = Array.Empty<string>();

    /// <summary>Each weight is added to that of its edge, after all other changes. Edges and ends that do not exist are added.</summary>
    [Id(4)]
    public IReadOnlyList<Edge> IncreaseEdges
    {
        // An edit from a client of release 0.1 arrives without the list.
        get => field ?? Array.Empty<Edge>();
        init;
    }
}
