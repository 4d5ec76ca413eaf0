using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Scales;

/// <summary>
/// Finds the resolution that fits a graph (Newman, "Equivalence between modularity optimization and maximum likelihood methods", 2016).
/// In a degree-corrected model with one rate a inside communities and one rate b between them, the likeliest partition is that of
/// most modularity at γ = (a − b)/ln(a/b). So γ is fitted to each answer in turn, until it settles.
/// </summary>
/// <param name="graph">The whole graph, or only its edges within the communities of <paramref name="outer"/>.</param>
/// <param name="outer">The partition within which communities are sought.</param>
internal sealed class ResolutionFit(LevelGraph graph, int? maxSize, LevelFigures outer)
{
    private const int MostResolutions = 10;
    private const long ArcsForRestarts = 100_000;
    private const int MostRestarts = 16;
    private const double LeastGainOfPass = 2e-3;

    /// <summary>The partition with all vertices together.</summary>
    public static LevelFigures Whole => new(1, 1, 1);

    /// <summary>
    /// By how much the logarithm of the resolution may still change when fitting stops. On a large graph each resolution costs a pass,
    /// and what a small change does to the answer is lost in chance.
    /// </summary>
    public static double ToleranceOn(LevelGraph graph) => graph.IsSmall ? 0.02 : 0.25;

    /// <summary>Null where the rates are undefined, or communities are no denser than the rest of the outer ones.</summary>
    public static double? Fit(LevelFigures found, LevelFigures outer)
    {
        double inside = found.Inside / found.Expected;
        double between = (outer.Inside - found.Inside) / (outer.Expected - found.Expected);
        bool splitsAny = found.Communities > outer.Communities;
        return splitsAny && between > 0 && inside > between ? (inside - between) / Math.Log(inside / between) : null;
    }

    /// <summary>A quick answer. On a large graph it is one pass, and only one that refines keeps its communities connected.</summary>
    /// <param name="before">A large graph starts from that level of it which is best at the new resolution, and refines.</param>
    public Scale At(ResumableStage stage, double resolution, Scale? before = null)
    {
        Goal goal = Goal.OfModularity(graph, resolution, maxSize);
        string label = FormattableString.Invariant($"resolution {resolution:0.##}");
        return (stage with { Label = label }).Keep(job => new Scale(Maximise(job).Levels, resolution));

        Solution Maximise(JobContext job)
        {
            if (graph.IsSmall)
            {
                return Restarts.Best(job, graph, ArcsForRestarts, MostRestarts, stage.Seed, RunAlone);
            }

            int[]? start = before?.Levels.LabelsAt(BestLevel(before.Levels, resolution));
            return goal.Pass(new(job, graph), start is null ? PassKind.Draft : PassKind.Refining, start, stage.Seed);
        }

        Solution RunAlone(JobContext alone, long seed) => LeidenIterations.Run(alone, graph, goal, iterations: null, start: null, seed);
    }

    /// <summary>The scale at which the resolution settles. It is the first itself, if that fits or if none can be fitted.</summary>
    /// <param name="isBetter">Fitting on a large graph ends at a scale that is no better than the one before, which it returns.</param>
    public Scale From(ResumableStage stage, Scale first, Func<Scale, Scale, bool> isBetter)
    {
        Scale scale = first;
        for (int tried = 0; tried < MostResolutions; tried++)
        {
            double resolution = NextResolution(scale);
            if (Math.Abs(Math.Log(resolution / scale.Resolution)) < ToleranceOn(graph))
            {
                break;
            }

            if (tried > 0 && !graph.IsSmall && outer == Whole && StaysBest(scale.Levels, resolution))
            {
                return scale with { Resolution = resolution };
            }

            // Within communities a pass from singletons is quicker than one that refines.
            Scale next = At(stage.Round(tried), resolution, outer == Whole ? scale : null);
            if (!graph.IsSmall && !isBetter(next, scale))
            {
                break;
            }

            scale = next;
        }

        return scale;
    }

    /// <summary>Whether none of the parts that refinement has found would be much better than the communities at this resolution.</summary>
    private static bool StaysBest(Hierarchy levels, double resolution) =>
        levels.Figures[BestLevel(levels, resolution)].Modularity(resolution) - levels.Figures[^1].Modularity(resolution) < LeastGainOfPass;

    private static int BestLevel(Hierarchy levels, double resolution)
    {
        int best = 0;
        for (int level = 1; level < levels.Count; level++)
        {
            best = levels.Figures[level].Modularity(resolution) > levels.Figures[best].Modularity(resolution) ? level : best;
        }

        return best;
    }

    /// <summary>On a large graph, the finer levels that the pass has left stand in for further passes while they are better.</summary>
    private double NextResolution(Scale scale)
    {
        double resolution = scale.Resolution;
        int level = scale.Levels.Count - 1;
        while (true)
        {
            // An edge that the graph lacks counts as inside its vertices, though it is outside even the outer communities.
            LevelFigures found = scale.Levels.Figures[level];
            resolution = Fit(found with { Inside = found.Inside - (1 - outer.Inside) }, outer) ?? resolution;
            int best = BestLevel(scale.Levels, resolution);
            if (graph.IsSmall || best >= level)
            {
                return resolution;
            }

            level = best;
        }
    }
}
