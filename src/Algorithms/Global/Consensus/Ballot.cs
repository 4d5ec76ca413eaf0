using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Consensus;

/// <summary>
/// What one run adds to a consensus. On a small graph a run has several restarts. All of them vote, since the best alone would hide
/// that others are nearly as good.
/// </summary>
internal sealed record Ballot(int[][] Partitions) : IStorable<Ballot>
{
    private const long ArcsForRestarts = 2_000_000;
    private const int MostRestarts = 8;

    /// <summary>The most partitions in the ballot of a graph.</summary>
    public static int MostPartitions(JobSize size) => (2 * size.Edges) + size.Vertices <= JobContext.UsualSmallGraph ? MostRestarts : 1;

    public static Ballot Cast(JobContext job, LevelGraph graph, Goal goal, PartitionRules rules, long seed)
    {
        Solution[] solutions = graph.IsSmall
            ? Restarts.All(job, graph, ArcsForRestarts, MostRestarts, seed, RunOnce)
            : [RunOnce(job, seed)];
        return new(Array.ConvertAll(solutions, solution => solution.Levels.TopLabels()));

        Solution RunOnce(JobContext job, long seed) => rules.IsThorough
            ? LeidenIterations.Run(job, graph, goal, rules.Iterations, start: null, seed)
            : goal.Pass(new(job, graph), PassKind.Plain, start: null, seed);
    }

    public static Ballot? Load(Bundle bundle, string prefix)
    {
        List<int[]> partitions = [];
        while (bundle.Get<int>($"{prefix}votes/{partitions.Count}") is { } labels)
        {
            partitions.Add(labels);
        }

        return partitions.Count > 0 ? new([.. partitions]) : null;
    }

    public void Save(Bundle bundle, string prefix)
    {
        for (int place = 0; place < Partitions.Length; place++)
        {
            bundle.Set($"{prefix}votes/{place}", Partitions[place]);
        }
    }
}
