using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>
/// One pass of Louvain or Leiden: move vertices, make each group a vertex of a coarser graph, and repeat until no group forms.
/// The groups are Louvain's communities, or Leiden's connected parts of them. A pass goes on from the job's state if it finds itself there.
/// </summary>
internal sealed class Multilevel
{
    private const string Own = "pass/";
    private const string Moving = Own + "moving/";
    private const int MostRounds = 32;
    private const double Tolerance = 1e-4;

    private readonly JobContext _job;
    private readonly LevelGraph _base;
    private readonly Tally[] _tallies;
    private readonly LevelScratch _scratch = new();
    private readonly Aggregation _aggregator;

    public Multilevel(JobContext job, LevelGraph graph)
    {
        (_job, _base, _tallies) = (job, graph, new Tally[job.Threads.Count]);
        job.Threads.For(_tallies.Length, (_, thread) => _tallies[thread] = new());
        _aggregator = new(job, _tallies, _scratch);
    }

    /// <param name="start">The communities to start from. Null for singletons.</param>
    /// <param name="focus">Where to work on the first level. Null for everywhere.</param>
    public Hierarchy Run(double resolution, bool refines, int[]? start, long seed, Focus? focus = null)
    {
        Bundle state = _job.State;
        Hierarchy levels = Hierarchy.Load(state, Own) ?? new();
        LevelGraph graph = levels.Count == 0 ? _base : _aggregator.Aggregate(_base, levels.LabelsAt(levels.Count - 1), (int)levels.Figures[^1].Communities);
        start = levels.Count == 0 ? start : state.Get<int>(Own + "start");
        while (graph.Arcs > 0)
        {
            long levelSeed = SplitMix.Derive(seed, levels.Count);
            focus = levels.Count == 0 ? focus : null;
            int[] communities = Move(graph, resolution, start, focus?.Active, levels.Count, levelSeed, Complete);
            int[] groupOf = focus is not null ? RefineOpen(graph, resolution, communities, focus, levelSeed)
                : refines ? Refine(graph, resolution, communities, active: null, levelSeed)
                : communities;
            int groups = Labels.Renumber(groupOf, _scratch.ZeroedCounters(groupOf.Length));
            if (groups == graph.VertexCount)
            {
                break;
            }

            Report("aggregating", levels.Count, 0.8);
            start = refines ? Labels.OfGroups(communities, groupOf, groups, _scratch.ZeroedCounters(groupOf.Length)) : null;
            (LevelGraph fine, graph) = (graph, _aggregator.Aggregate(graph, groupOf, groups));
            Recycle(fine);
            levels.Add(groupOf, graph.Measure());
            if (!fine.IsSmall)
            {
                // After a focused level so little is left that storing it would cost more than it could save.
                _job.OfferCheckpoint(atPhaseBoundary: focus is null || graph.Arcs > fine.Arcs / 4, Complete);
            }
        }

        Recycle(graph);
        state.Remove(Own);
        if (levels.Count == 0)
        {
            levels.Add(Labels.Singletons(_base.VertexCount), _base.Measure());
        }

        return levels;

        void Complete(Bundle checkpoint)
        {
            checkpoint.Remove(Own);
            levels.Save(checkpoint, Own);
            if (start is not null)
            {
                checkpoint.Set(Own + "start", start);
            }
        }
    }

    /// <summary>Rounds go on, among the neighbours of the vertices that moved, until one gains next to nothing.</summary>
    private int[] Move(LevelGraph graph, double resolution, int[]? start, ulong[]? active, int level, long seed, Action<Bundle> complete)
    {
        Bundle state = _job.State;
        int[] labels = state.Get<int>(Moving + "labels")
            ?? (start is null ? Labels.Singletons(graph.VertexCount) : Partition.StartFrom(start, graph.Strengths, _scratch));
        int round = state.GetValue(Moving + "round", 0);
        active = round == 0 ? active : state.Get<ulong>(Moving + "active");
        state.Remove(Moving);
        Rounds rounds = new(_job, graph, new(graph, resolution, labels, _scratch), bounds: null, _tallies, _scratch);
        for (double tolerance = graph.IsSmall ? 0 : Tolerance; round < MostRounds;)
        {
            Report("moving", level, 0.7 * round / (round + 2));

            // From singletons nearly all move, and noting their neighbours would be wasted.
            bool stirs = round > 0 || start is not null;
            if (rounds.Run(active, SplitMix.Derive(seed, round++), stirs) <= tolerance)
            {
                break;
            }

            active = stirs ? rounds.TakeStirred() : null;
            if (!graph.IsSmall)
            {
                _job.OfferCheckpoint(atPhaseBoundary: false, CompleteWithRound);
            }
        }

        return Agree(graph, labels);

        void CompleteWithRound(Bundle checkpoint)
        {
            complete(checkpoint);
            checkpoint.Set(Moving + "labels", labels.ToArray());
            checkpoint.SetValue(Moving + "round", round);
            if (active is not null)
            {
                checkpoint.Set(Moving + "active", active);
            }
        }
    }

    /// <summary>
    /// From singletons, a vertex that is still alone joins a group of its community to which it has an edge, and stays.
    /// So groups are connected.
    /// </summary>
    private int[] Refine(LevelGraph graph, double resolution, int[] communities, ulong[]? active, long seed)
    {
        Enclosures bounds = new(communities, _scratch);
        Partition groups = new(graph, resolution, bounds.Singletons, _scratch);
        new Rounds(_job, graph, groups, bounds, _tallies, _scratch).Run(active, SplitMix.Derive(seed, -1), stirs: false);
        return Agree(graph, groups.Labels);
    }

    /// <summary>Refines the open part of each community, and keeps the rest of it together.</summary>
    private int[] RefineOpen(LevelGraph graph, double resolution, int[] communities, Focus focus, long seed)
    {
        if (focus.OpenCount == 0)
        {
            return focus.IsThorough ? Components.Find(_job, graph, communities) : [.. communities];
        }

        int[] parts = focus.Divide(communities), whole = focus.IsThorough ? Components.Find(_job, graph, parts) : parts;
        return focus.KeepWhole(Refine(graph, resolution, parts, focus.Open, seed), whole);
    }

    /// <summary>On a small graph only the leader has moved any vertices.</summary>
    private int[] Agree(LevelGraph graph, int[] labels) => graph.IsSmall ? _job.Team.Gather(_job.Team.Leads ? labels : []) : labels;

    private void Recycle(LevelGraph graph)
    {
        if (!ReferenceEquals(graph, _base))
        {
            graph.Rows.Recycle();
        }
    }

    // Each level is taken to cost half of what is left.
    private void Report(string step, int level, double ofLevel) => _job.Report($"{step} at level {level}", 1 - Math.ScaleB(2 - ofLevel, -level - 1));
}
