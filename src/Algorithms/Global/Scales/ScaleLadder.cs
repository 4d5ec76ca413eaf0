using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Scales;

/// <summary>
/// Finds the candidates for the levels around an answer. Below it, a resolution is fitted within its communities, and again within
/// those, while that shortens the description. Between and above, communities are joined at ever lower resolutions.
/// </summary>
internal sealed class ScaleLadder(LevelGraph graph, EdgeCensus census)
{
    // Below this, little is left to join but whole components.
    private const double LowestResolution = 1.0 / 16;
    private const int MostDescents = 3;

    // A level that adds less than this share to the saving only trims the communities above it.
    private const double LeastShareSaved = 0.02;

    /// <summary>Nested levels as in <see cref="Hierarchy.Parents"/>, and which of them is the answer. None repeats another.</summary>
    /// <param name="answer">Numbered in the order of their first vertices, or <see cref="Labels.None"/>.</param>
    /// <param name="isLimited">Whether a limit on size may have kept the answer finer than its resolution would have it.</param>
    public (List<int[]> Levels, int Answer) Around(ResumableStage stage, int[] answer, double resolution, bool isLimited)
    {
        // For the search, each unassigned vertex is alone and has no edges.
        int[] labels = Unassigned.MakeAlone(answer, out int count);
        LevelGraph assigned = labels == answer ? graph : graph.Within(stage.Job, Array.ConvertAll(answer, label => Math.Min(label, 0)));
        JobContext quiet = stage.Job.Quietly();
        LevelGraph coarse = Aggregation.Once(quiet, assigned, labels, count);
        LevelFigures figures = coarse.Measure();
        figures = figures with { Inside = figures.Inside - (1 - ((double)assigned.Cut / assigned.Volume)) };

        double lowest = coarse.IsSmall || HasCoarserGroups(quiet, labels, coarse, figures) ? LowestResolution : double.PositiveInfinity;
        List<int[]> above = Climb(quiet, coarse, isLimited ? resolution : resolution / 2, lowest, stage.Seed, toComponents: true);
        List<int[]> levels = [labels];
        for (int descent = 0; descent < MostDescents; descent++)
        {
            if (Descend(stage.Round(descent), levels[0], figures, resolution) is not { } finer)
            {
                break;
            }

            levels.RemoveAt(0);
            levels.InsertRange(0, finer.Levels);
            figures = finer.Figures;
            resolution = finer.Resolution;
        }

        int chosen = levels.Count - 1;
        levels.AddRange(above);
        if (labels == answer)
        {
            return (levels, chosen);
        }

        // A level that only sets the unassigned vertices apart from all others is no level.
        levels = Unassigned.TakeOut(levels, answer);
        return (above.Count > 0 && Labels.Count(levels[^1]) == 1 ? levels[..^1] : levels, chosen);
    }

    /// <summary>Joins the graph's vertices at falling resolutions, and returns each step that joined any.</summary>
    private static List<int[]> Climb(JobContext job, LevelGraph coarse, double from, double to, long seed, bool toComponents)
    {
        List<int[]> steps = [];

        // Steps are longer while each costs a pass over a large graph.
        for (double resolution = from; resolution >= to && coarse.Arcs > 0; resolution /= coarse.IsSmall ? 2 : 4)
        {
            Goal goal = Goal.OfModularity(coarse, resolution);
            Join(LeidenIterations.Run(job, coarse, goal, coarse.IsSmall ? null : 1, start: null, seed).Levels.TopLabels());
        }

        if (toComponents && coarse.Arcs > 0)
        {
            Join(Components.Find(job, coarse, labels: null));
        }

        return steps;

        void Join(int[] labels)
        {
            int count = Labels.Renumber(labels);
            if (count < coarse.VertexCount && count > 1)
            {
                steps.Add(labels);
                coarse = Aggregation.Once(job, coarse, labels, count);
            }
        }
    }

    /// <summary>One pass at the rate of edges between the communities shows whether climbing is worth several.</summary>
    private bool HasCoarserGroups(JobContext job, int[] labels, LevelGraph coarse, LevelFigures figures)
    {
        Goal goal = Goal.OfModularity(coarse, (1 - figures.Inside) / (1 - figures.Expected));
        int[] groups = goal.Pass(new(job, coarse), PassKind.Draft, start: null, job.RandomSeed).Levels.TopLabels();
        DescriptionLength length = new(census, [labels, groups]);
        return length.SavingOf(0, 1) > length.SavingOf(0);
    }

    /// <summary>The fitted level within a partition, and the steps from there up to the partition. Null if it saves nothing.</summary>
    private Descent? Descend(ResumableStage stage, int[] outer, LevelFigures outerFigures, double outerResolution)
    {
        // At the rate of edges inside the communities, a part of one stays whole only if it is denser than they are.
        double resolution = outerFigures.Inside / outerFigures.Expected;
        LevelGraph inner = graph.Within(stage.Job, outer);
        if (inner.Arcs == 0)
        {
            return null;
        }

        ResolutionFit fit = new(inner, maxSize: null, outerFigures);
        Scale first = fit.At(stage.Part("first", 0, 0.4), resolution);
        if (SavingOf(first) <= 0)
        {
            return null;
        }

        Scale fitted = fit.From(stage.Part("fitted", 0.4, 1), first, (next, before) => SavingOf(next) > SavingOf(before));
        fitted = SavingOf(fitted) > 0 ? fitted : first;

        // A quick answer may have communities in pieces.
        int[] labels = Components.Find(stage.Job, inner, PartsOf(fitted));
        JobContext quiet = stage.Job.Quietly();
        LevelGraph coarse = Aggregation.Once(quiet, inner, labels, Labels.Renumber(labels));
        List<int[]> between = Climb(quiet, coarse, fitted.Resolution / 2, 1.5 * outerResolution, stage.Seed, toComponents: false);
        List<int[]> levels = [labels, .. between];

        int[] top = levels[^1];
        for (int level = levels.Count - 2; level >= 0; level--)
        {
            top = Labels.Compose(levels[level], top);
        }

        int[] toOuter = OuterOfEach(top, outer);
        if (toOuter.Length > outerFigures.Communities)
        {
            levels.Add(toOuter);
        }

        LevelFigures figures = coarse.Measure();
        return new(levels, figures with { Inside = figures.Inside - (1 - outerFigures.Inside) }, fitted.Resolution);

        double SavingOf(Scale scale) => scale.Saving ??= SavingWithin(PartsOf(scale), outer);

        int[] PartsOf(Scale scale) => KeepWholeIfShattered(scale.Levels.TopLabels(), outer);
    }

    /// <summary>An outer community that has fallen into single vertices, as a heavy clique does, has no finer scale.</summary>
    private static int[] KeepWholeIfShattered(int[] labels, int[] outer)
    {
        int count = Labels.Count(outer);
        long[] members = Labels.Sizes(outer, count);
        long[] parts = Labels.Sizes(OuterOfEach(labels, outer), count);
        int[] firstParts = new int[count];
        int[] kept = new int[labels.Length];
        for (int vertex = 0; vertex < kept.Length; vertex++)
        {
            int community = outer[vertex];
            bool isShattered = parts[community] == members[community];
            kept[vertex] = isShattered ? Labels.KeepFirst(ref firstParts[community], labels[vertex]) : labels[vertex];
        }

        Labels.Renumber(kept);
        return kept;
    }

    private static int[] OuterOfEach(int[] labels, int[] outer)
    {
        int[] parents = new int[Labels.Count(labels)];
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            parents[labels[vertex]] = outer[vertex];
        }

        return parents;
    }

    /// <summary>What a finer level saves beyond the outer one, less the least that makes it worth the passes that follow.</summary>
    private double SavingWithin(int[] labels, int[] outer)
    {
        DescriptionLength length = new(census, [labels, OuterOfEach(labels, outer)]);
        return length.SavingOf(0, 1) - length.SavingOf(1) - (LeastShareSaved * Math.Abs(length.SavingOf(1)));
    }

    /// <param name="Figures">Those of the finest of the levels.</param>
    private sealed record Descent(List<int[]> Levels, LevelFigures Figures, double Resolution);
}
