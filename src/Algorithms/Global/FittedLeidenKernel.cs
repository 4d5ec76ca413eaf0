using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// Leiden at the resolution that fits the graph
/// (Newman, "Equivalence between modularity optimization and maximum likelihood methods", 2016).
/// <para>Objective: the likelihood of a degree-corrected model with one rate a inside communities and one rate b between them.
/// Modularity at γ = (a − b)/ln(a/b) has the same best partition, so γ is fitted to each answer in turn,
/// until it changes by under 2% or ten values have been tried.</para>
/// <para>Guarantees: those of <see cref="LeidenKernel"/>.</para>
/// <para>Cost: on a large graph, one iteration for each resolution. It starts from that level of the answer before which is best
/// at the new resolution.</para>
/// </summary>
public static class FittedLeidenKernel
{
    /// <summary>The share by which the resolution may still change when fitting stops.</summary>
    public const double Tolerance = 0.02;

    private const string StatePrefix = "fit/";
    private const int MostResolutions = 10;
    private const int MostIterationsAtTheEnd = 4;

    /// <summary>Only the leader is sure to get the levels.</summary>
    public static (Hierarchy Levels, double Resolution)? Run(JobContext job)
    {
        job.BeginStage("", 0, 0.02);
        Fingerprints fingerprints = new();
        LevelGraph graph = LevelGraph.Load(job, fingerprints);
        if (graph.IsSmall && !job.Team.Leads)
        {
            return null;
        }

        Multilevel multilevel = new(job, graph);
        Step step = job.State.GetValue(StatePrefix + "step", new Step(0, 1, 1, double.NegativeInfinity));
        int[]? start = job.State.Get<int>(StatePrefix + "start");
        while (true)
        {
            string stage = FormattableString.Invariant($"resolution {step.Resolution:0.##}");
            job.BeginStage(stage, ShareDone(step.Passes), ShareDone(step.Passes + 1));
            Modularity objective = new(step.Resolution);
            Solution solution = graph.IsSmall
                ? LeidenKernel.BestOfRestarts(job, graph, objective, iterations: null)
                : multilevel.Run(objective, refines: true, start, SplitMix.Derive(job.RandomSeed, step.Passes));
            if (NextStep(step, graph, solution) is not { } next)
            {
                return (solution.Levels.WithFingerprints(fingerprints.Current), step.Resolution);
            }

            step = next;
            int bestLevel = solution.Levels.Figures.Index().MaxBy(level => level.Item.Modularity(next.Resolution)).Index;
            start = solution.Levels.LabelsAt(bestLevel);
            job.State.SetValue(StatePrefix + "step", step);
            job.State.Set(StatePrefix + "start", start);
        }

        static double ShareDone(int passes) => 1 - (0.98 * Math.Pow(0.7, passes));
    }

    /// <summary>
    /// The resolution that fits a partition. Null where the rates are undefined, or communities are no denser than the rest.
    /// </summary>
    public static double? Fit(LevelFigures found)
    {
        double inside = found.Inside / found.Expected;
        double between = (1 - found.Inside) / (1 - found.Expected);
        return between > 0 && inside > between ? (inside - between) / Math.Log(inside / between) : null;
    }

    /// <summary>A pass at a new resolution, or another at the same one, or null if the solution is the answer.</summary>
    private static Step? NextStep(Step step, LevelGraph graph, Solution solution)
    {
        IReadOnlyList<LevelFigures> levels = solution.Levels.Figures;
        double fitted = Fit(levels[^1]) ?? step.Resolution;
        if (step.Resolutions < MostResolutions && Math.Abs(fitted - step.Resolution) >= Tolerance * step.Resolution)
        {
            return new(step.Passes + 1, step.Resolutions + 1, fitted, levels.Max(level => level.Modularity(fitted)));
        }

        bool mayRepeat = !graph.IsSmall && step.Passes < step.Resolutions + MostIterationsAtTheEnd;
        if (mayRepeat && LeidenKernel.IsWorthRepeating(graph, solution.Quality - step.ModularityBefore))
        {
            return step with { Passes = step.Passes + 1, ModularityBefore = solution.Quality };
        }

        return null;
    }

    /// <summary>Checkpoints hold this, so its layout must stay.</summary>
    /// <param name="Resolutions">How many have been tried, with this one.</param>
    /// <param name="ModularityBefore">That of the communities that the pass starts from, at this resolution.</param>
    private readonly record struct Step(int Passes, int Resolutions, double Resolution, double ModularityBefore);
}
