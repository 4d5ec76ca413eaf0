using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// One level's graph as one worker has it: every vertex's strength and size, and the rows of its own share of the vertices.
/// Weights are whole numbers, so that no sum depends on its order. The weight inside an aggregated vertex counts in its strength,
/// and is in no row.
/// </summary>
/// <param name="Shares">The first vertex of each worker, and the end of the last.</param>
/// <param name="Volume">The sum of all strengths.</param>
/// <param name="Arcs">The length of all workers' rows. An edge is two arcs, one in the row of each end.</param>
/// <param name="Cut">The weight of the edges between different vertices, counted from both ends. It is all that the rows hold.</param>
/// <param name="IsSmall">Whether the leader has all rows, and moves vertices one by one, which finds better partitions.</param>
internal sealed record LevelGraph(RowStore Rows, int[] Shares, long[] Strengths, long Volume, long Arcs, long Cut, bool IsSmall)
{
    public int VertexCount => Strengths.Length;

    /// <summary>
    /// How many original vertices each vertex stands for. On the first level the array of ones is made when it is first
    /// read.
    /// </summary>
    public long[] Sizes
    {
        get
        {
            field ??= [.. Enumerable.Repeat(1L, VertexCount)];
            return field;
        }

        init;
    }

    /// <summary>For each of this worker's rows, the weight of the edges that leave its vertex. Null if that is its strength.</summary>
    public long[]? OwnCuts { get; init; }

    /// <summary>Whether each vertex is one of the stored graph.</summary>
    public bool IsOriginal { get; init; } = true;

    /// <summary>The whole-number weight that stands for a stored weight of 1.</summary>
    public double WeightScale { get; init; } = 1;

    /// <summary>On the first level of a graph with sides, the vertices below this number are one side. Otherwise null.</summary>
    public int? FirstSideSize { get; private init; }

    /// <summary>The part of each vertex's strength that is on the first side. Null under the ordinary <see cref="NullModel"/>.</summary>
    public long[]? FirstSideStrengths { get; init; }

    /// <summary>Copies this worker's share of the stored graph.</summary>
    /// <param name="fingerprints">Gets those of this worker's vertices.</param>
    public static LevelGraph Load(JobContext job, Fingerprints? fingerprints = null) => new LevelLoader(job, fingerprints).Load();

    /// <summary>The shares of a small graph.</summary>
    public static int[] AllToLeader(int vertices, Team team) => [0, .. Enumerable.Repeat(vertices, team.Size)];

    /// <summary>This first level under the null model of a graph with sides, or under the ordinary one for null.</summary>
    public LevelGraph WithSides(int? firstSideSize) =>
        this with { FirstSideSize = firstSideSize, FirstSideStrengths = NullModel.OnFirstSide(Strengths, firstSideSize) };

    /// <summary>The figures of the partition whose communities are this graph's vertices.</summary>
    public LevelFigures Measure() =>
        new(VertexCount, (double)(Volume - Cut) / Volume, NullModel.PairsInside(Strengths, FirstSideStrengths) / Volume / Volume);

    /// <summary>The weights of the communities that this graph's vertices are.</summary>
    public LevelWeights Weigh(Team team) => new(Strengths, GatherCuts(team), WeightScale);

    /// <summary>The weight of every vertex's row. All workers ask at the same point.</summary>
    public long[] GatherCuts(Team team) => OwnCuts is null ? Strengths : team.Gather(OwnCuts);

    /// <summary>The graph of the steps that leave a vertex: each has its cut for its strength.</summary>
    public LevelGraph WithoutInsides(Team team) => this with { Strengths = GatherCuts(team), Volume = Cut };

    /// <summary>Gives all workers the leader's labels if the graph is small. On a large graph they have the same ones already.</summary>
    public int[] Broadcast(Team team, int[] labels)
    {
        int[] own = team.Leads ? labels : [];
        return IsSmall ? team.Gather(own) : labels;
    }
}
