using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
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
    /// <summary>The share by which the resolution of a small graph may still change when fitting stops.</summary>
    public const double Tolerance = 0.02;

    // On a large graph each resolution costs a pass, and what so small a change does to the answer is lost in chance.
    private const double ToleranceOnLargeGraph = 0.1;
    private const int MostResolutions = 10;
    private const int MostResolutionsOnLargeGraph = 4;
    private const long ArcsForRestarts = 100_000;
    private const int MostRestarts = 16;

    /// <summary>The partition with all vertices together.</summary>
    public static LevelFigures Whole => new(1, 1, 1);

    /// <summary>Null where the rates are undefined, or communities are no denser than the rest of the outer ones.</summary>
    public static double? Fit(LevelFigures found, LevelFigures outer)
    {
        double inside = found.Inside / found.Expected;
        double between = (outer.Inside - found.Inside) / (outer.Expected - found.Expected);
        bool splitsAny = found.Communities > outer.Communities;
        return splitsAny && between > 0 && inside > between ? (inside - between) / Math.Log(inside / between) : null;
    }

    /// <summary>A quick answer. On a large graph it is one pass, and its communities may be disconnected.</summary>
    /// <param name="before">A large graph starts from that level of it which is best at the new resolution.</param>
    public Scale At(ResumableStage stage, double resolution, Scale? before = null)
    {
        return (stage with { Label = FormattableString.Invariant($"resolution {resolution:0.##}") }).Keep(job =>
        {
            Goal goal = Goal.Of(new Modularity(resolution), maxSize);
            if (graph.IsSmall)
            {
                Solution best = Restarts.Best(job, graph, ArcsForRestarts, stage.Seed, RunAlone, MostRestarts);
                return new Scale(best.Levels, resolution, Gain: 0);
            }

            (int[]? start, double modularityBefore) = before is null ? (null, double.NegativeInfinity) : BestLevel(before.Levels, resolution);
            Solution solution = goal.Pass(new(job, graph), refines: start is not null, start, stage.Seed);
            return new Scale(solution.Levels, resolution, solution.Quality - modularityBefore);

            Solution RunAlone(JobContext alone, long seed) => LeidenKernel.Iterate(alone, graph, goal, iterations: null, start: null, seed);
        });
    }

    /// <summary>The scale at which the resolution settles. It is the first itself, if that fits or if none can be fitted.</summary>
    public Scale From(ResumableStage stage, Scale first)
    {
        Scale scale = first;
        (double lastStep, double lastMisfit) = (0, 0);
        for (int tried = 0; tried < (graph.IsSmall ? MostResolutions : MostResolutionsOnLargeGraph); tried++)
        {
            // An edge that the graph lacks counts as inside its vertices, though it is outside even the outer communities.
            LevelFigures found = scale.Figures with { Inside = scale.Figures.Inside - (1 - outer.Inside) };
            double misfit = Math.Log((Fit(found, outer) ?? scale.Resolution) / scale.Resolution);
            if (Math.Abs(misfit) < (graph.IsSmall ? Tolerance : ToleranceOnLargeGraph))
            {
                break;
            }

            // Plain fitting creeps towards its end, so the step is lengthened as by the secant method.
            double stretch = tried == 0 || misfit == lastMisfit ? 1 : Math.Clamp(lastStep / (lastMisfit - misfit), 1, 2);
            (lastStep, lastMisfit) = (stretch * misfit, misfit);
            scale = At(stage.Round(tried), scale.Resolution * Math.Exp(lastStep), scale);
        }

        return scale;
    }

    private static (int[] Labels, double Modularity) BestLevel(Hierarchy levels, double resolution)
    {
        int best = 0;
        for (int level = 1; level < levels.Count; level++)
        {
            best = levels.Figures[level].Modularity(resolution) > levels.Figures[best].Modularity(resolution) ? level : best;
        }

        return (levels.LabelsAt(best), levels.Figures[best].Modularity(resolution));
    }
}
