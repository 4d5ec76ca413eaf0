using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Local;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping;

/// <param name="SettledRuns">How many runs ended in a community.</param>
/// <param name="DistinctSets">How many different communities those are.</param>
public sealed record Cores(Cover Cover, int SettledRuns, int DistinctSets);

/// <summary>
/// The cores around which (α, β)-communities gather (Suwajanakorn, "Alpha-Beta Community", 2010).
/// <para>Objective: run <see cref="AlphaBetaSearch"/> from many random sets, and link the answers whose Jaccard index
/// exceeds 0.6. A core is what all answers of a linked group of two or more have in common.</para>
/// <para>Guarantees: each answer is connected and has the gap, though a core need not. The cores do not depend on
/// threads, workers or crashes.</para>
/// <para>Cost: a search a run, on any thread of any worker; then a step for each vertex that two different answers share.</para>
/// </summary>
public static class AlphaBetaCoresKernel
{
    private const string StatePrefix = "cores/";
    private const long EffortPerRun = 300_000_000;
    private const int RunsPerWorkerAndWave = 32;

    /// <summary>
    /// An answer has up to three times the size. It is kept, stored and indexed, and a search may come to know every
    /// vertex.
    /// </summary>
    public static long EstimateMemory(JobSize size, int runs, int setSize) =>
        (runs * (100 + (Math.Min(3L * setSize, size.Vertices) * 20))) + (size.Vertices * (16 + (60 * size.Threads)));

    public static Cores Run(JobContext job, int runs, int size, int gap)
    {
        IGraphView graph = job.Host.OpenGraph();
        if (graph.VertexCount == 0)
        {
            return new(Covers.Complete(job, []), 0, 0);
        }

        if (size >= graph.VertexCount)
        {
            job.Host.Note(
                $"The size, {size}, takes in all {graph.VertexCount} vertices, so every run is the same; try a smaller one.");
        }

        List<int[]> answers = SearchAll(job, runs, Math.Min(size, graph.VertexCount), gap);
        job.Report("linking", 0.9);
        SimilarSets linked = new([.. answers.Where(answer => answer.Length > 1)], graph.VertexCount, job.Cancellation);
        return new(Covers.Complete(job, [.. linked.Cores().Select(core => new Group(core))]), linked.Count, linked.Distinct);
    }

    private static List<int[]> SearchAll(JobContext job, int runs, int size, int gap)
    {
        Team team = job.Team;
        AlphaBetaSearch?[] searches = new AlphaBetaSearch[job.Threads.Count];
        List<int[]> answers = Unpack(job.State.Get<int>(StatePrefix + "answers") ?? []);
        while (answers.Count < runs)
        {
            int wave = Math.Min(runs - answers.Count, RunsPerWorkerAndWave * team.Size);
            int first = answers.Count + (wave * team.Rank / team.Size);
            int[][] own = new int[answers.Count + (wave * (team.Rank + 1) / team.Size) - first][];
            job.Threads.For(own.Length, (thread, run) =>
            {
                searches[thread] ??= new();
                own[run] = SearchOnce(job, searches[thread]!, first + run, size, gap);
            });
            answers.AddRange(Unpack(team.Gather(Pack(own))));
            job.Report("searching", 0.9 * answers.Count / runs);
            job.OfferCheckpoint(atPhaseBoundary: true, checkpoint => checkpoint.Set(StatePrefix + "answers", Pack(answers)));
        }

        return answers;
    }

    private static int[] SearchOnce(JobContext job, AlphaBetaSearch search, int run, int size, int gap)
    {
        IGraphView graph = job.Host.OpenGraph();
        long seed = SplitMix.Derive(job.RandomSeed, run);
        int[] start = Sample(size, graph.VertexCount, SplitMix.Derive(seed, -1));
        Effort effort = new(EffortPerRun, cancellation: job.Cancellation);
        Task<int[]> settling = search.RunFromAsync(start, new(graph, [], int.MaxValue, seed, effort), gap).AsTask();
        job.Await(new(settling));
        return LargestPiece(graph, settling.Result);
    }

    /// <summary>Distinct vertices, each set as likely as any other (Floyd's method).</summary>
    private static int[] Sample(int count, int vertices, long seed)
    {
        HashSet<int> drawn = [];
        for (int last = vertices - count; last < vertices; last++)
        {
            if (!drawn.Add(SplitMix.Below(last + 1, seed, last)))
            {
                drawn.Add(last);
            }
        }

        return [.. drawn.Order()];
    }

    /// <summary>A random set may settle in several places at once. Each piece has the gap by itself.</summary>
    private static int[] LargestPiece(IGraphView graph, int[] members)
    {
        HashSet<int> left = [.. members];
        List<int> largest = [];
        foreach (int start in members.Where(left.Remove))
        {
            List<int> piece = [start];
            for (int next = 0; next < piece.Count; next++)
            {
                piece.AddRange(graph.Neighbours(piece[next]).ToArray().Where(left.Remove));
            }

            largest = piece.Count > largest.Count ? piece : largest;
        }

        return [.. largest.Order()];
    }

    private static int[] Pack(IEnumerable<int[]> sets) => [.. sets.SelectMany(set => set.Prepend(set.Length))];

    private static List<int[]> Unpack(ReadOnlySpan<int> words)
    {
        List<int[]> sets = [];
        for (; !words.IsEmpty; words = words[(1 + words[0])..])
        {
            sets.Add(words.Slice(1, words[0]).ToArray());
        }

        return sets;
    }
}
