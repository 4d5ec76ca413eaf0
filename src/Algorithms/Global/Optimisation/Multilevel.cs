using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <param name="Quality">The objective's value for the last level.</param>
/// <param name="RiseByVertices">What single vertices of a large graph have gained, before any were grouped.</param>
internal readonly record struct Solution(Hierarchy Levels, double Quality, double RiseByVertices);

/// <summary>
/// The loop that Louvain and Leiden share. On each level it runs <see cref="LocalMoving{TObjective}"/>, for Leiden then
/// <see cref="Refinement{TObjective}"/>, and then <see cref="Aggregation"/>, which makes each group of vertices one vertex of the
/// next level. The groups are Louvain's communities, or Leiden's sub-communities. A pass ends when no vertices are grouped any more.
/// </summary>
internal sealed class Multilevel
{
    private const string StatePrefix = "pass/";

    private readonly JobContext _job;
    private readonly LevelGraph _original;
    private readonly MoveScratch _scratch;
    private readonly Aggregation _aggregation;

    public Multilevel(JobContext job, LevelGraph graph)
    {
        _job = job;
        _original = graph;
        _scratch = new(job.Threads.Count);
        _aggregation = new(job, _scratch) { MayRepeatNeighbours = true };
    }

    /// <summary>Runs one pass through the levels. Goes on from the job's state if a checkpoint was taken in this pass.</summary>
    /// <param name="start">The communities to start from. Null for singletons.</param>
    /// <param name="focus">Limits the first level to some vertices, in an update. Null in an ordinary run.</param>
    /// <param name="maxSize">Limits local moving, which is enough because refinement only splits.</param>
    public Solution Run<TObjective>(TObjective objective, PassKind kind, int[]? start, long seed, Focus? focus = null, int? maxSize = null)
        where TObjective : struct, IObjective<TObjective>
    {
        Hierarchy levels = Hierarchy.Load(_job.State, StatePrefix) ?? new();
        double riseByVertices = _job.State.GetValue(StatePrefix + "rise", 0.0);
        bool refines = kind == PassKind.Refining;
        LevelGraph graph = _original;
        if (levels.Count > 0)
        {
            graph = _aggregation.Run(_original, levels.TopLabels(), (int)levels.Figures[^1].Communities);
            start = _job.State.Get<int>(StatePrefix + "start");
            focus = null;
        }

        Refinement<TObjective> refinement = new(_job, objective, _scratch);
        LocalMoving<TObjective> localMoving = new(_job, objective, _scratch)
        {
            MaxSize = maxSize,
            IsDraft = kind == PassKind.Draft,
            OnRound = round => Report("moving", levels.Count, 0.7 * round / (round + 2)),
            SaveCallerState = checkpoint => Save(checkpoint, levels, start, riseByVertices),
        };
        while (graph.Arcs > 0)
        {
            FreeMemory();
            long levelSeed = SplitMix.Derive(seed, levels.Count);
            int[] communities = localMoving.Run(graph, start, focus?.Unstable, levelSeed);
            riseByVertices = levels.Count == 0 && !graph.IsSmall ? localMoving.Rise : riseByVertices;
            int[] groupOf = communities;
            if (focus is not null)
            {
                groupOf = refinement.Run(graph, communities, focus, levelSeed);
            }
            else if (refines)
            {
                groupOf = refinement.Run(graph, communities, levelSeed);
            }

            int groups = Labels.Renumber(groupOf, _scratch.ZeroedCounters(groupOf.Length));
            if (groups == graph.VertexCount)
            {
                // Nothing was grouped, so the vertices of this level are the answer.
                // The paper stops later: only when local moving leaves every vertex alone.
                break;
            }

            Report("aggregating", levels.Count, 0.8);

            // Leiden starts the next level from the unrefined communities, and Louvain from singletons.
            start = refines ? Labels.CommunityOfEachGroup(communities, groupOf, groups, _scratch.ZeroedCounters(groupOf.Length)) : null;
            FreeMemory();
            LevelGraph fine = graph;
            graph = Aggregate(fine, levels, groupOf, groups);
            levels.Add(groupOf, graph.Measure(), graph.Weigh(_job.Team));

            // A level that has hardly shrunk would cost as much again, and gain still less.
            if (kind == PassKind.Draft && !graph.IsSmall && localMoving.HasStalled && graph.Arcs > 0.9 * fine.Arcs)
            {
                break;
            }

            if (!fine.IsSmall)
            {
                // After a focused level, so little may be left that storing it would cost more than it could save.
                bool isWorthStoring = focus is null || graph.Arcs > fine.Arcs / 4;
                _job.OfferCheckpoint(atPhaseBoundary: isWorthStoring, checkpoint => Save(checkpoint, levels, start, riseByVertices));
            }

            focus = null;
        }

        double quality = objective.Quality(_job, graph);
        Recycle(graph);
        _job.State.Remove(StatePrefix);
        if (levels.Count == 0)
        {
            levels.Add(Labels.Singletons(_original.VertexCount), _original.Measure(), _original.Weigh(_job.Team));
        }

        return new(levels, quality, riseByVertices);
    }

    private static void Save(Bundle checkpoint, Hierarchy levels, int[]? start, double riseByVertices)
    {
        checkpoint.Remove(StatePrefix);
        levels.Save(checkpoint, StatePrefix);
        checkpoint.SetValue(StatePrefix + "rise", riseByVertices);
        if (start is not null)
        {
            checkpoint.Set(StatePrefix + "start", start);
        }
    }

    /// <summary>Makes the next level, and recycles this one.</summary>
    private LevelGraph Aggregate(LevelGraph fine, Hierarchy levels, int[] groupOf, int groups)
    {
        // A level that is nearly as large as the first makes room for the next, which is then made from the first at little more cost.
        if (levels.Count > 0 && fine.Arcs > _original.Arcs / 2 && _job.IsVeryLarge(fine.Arcs))
        {
            Recycle(fine);
            return _aggregation.Run(_original, Labels.Compose(levels.TopLabels(), groupOf), groups);
        }

        LevelGraph coarse = _aggregation.Run(fine, groupOf, groups);
        Recycle(fine);
        return coarse;
    }

    /// <summary>Moving and aggregation each need much memory, but not the same arrays, and each level needs shorter ones.</summary>
    private void FreeMemory()
    {
        if (_job.IsVeryLarge(_original.Arcs))
        {
            _scratch.Trim();
            _aggregation.Trim();
            _job.Host.CollectGarbage();
        }
    }

    private void Recycle(LevelGraph graph)
    {
        if (!ReferenceEquals(graph, _original))
        {
            graph.Rows.Recycle();
        }
    }

    // Each level is taken to cost half of the work that is left.
    private void Report(string step, int level, double shareOfLevel) =>
        _job.Report($"{step} at level {level}", 1 - Math.ScaleB(2 - shareOfLevel, -level - 1));
}
