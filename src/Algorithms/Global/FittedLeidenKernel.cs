using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global;

/// <summary>
/// Leiden at the resolution that fits the graph (Newman, "Equivalence between modularity optimization and maximum likelihood methods", 2016).
/// <para>Objective: the likelihood of a degree-corrected model with one rate a inside communities and one rate b between them.
/// Modularity at γ = (a − b)/ln(a/b) has the same best partition, so γ is fitted to each answer in turn, until it moves under 2% or for ten runs.</para>
/// <para>Guarantees: those of <see cref="LeidenKernel"/>.</para>
/// <para>Cost: on a large graph one iteration a run, started from the level of the run before that is best at the new resolution.</para>
/// </summary>
internal static class FittedLeidenKernel
{
    /// <summary>The share by which a resolution may still move when fitting stops.</summary>
    public const double Settled = 0.02;

    private const string Own = "fit/";
    private const int MostRuns = 10;
    private const int MostIterationsAtTheEnd = 4;

    /// <summary>Only the leader is sure to get the levels.</summary>
    public static (Hierarchy Levels, double Resolution)? Run(JobContext job)
    {
        job.BeginStage("", 0, 0.02);
        Traces traces = new();
        LevelGraph graph = LevelGraph.Load(job, traces);
        if (graph.IsSmall && !job.Team.Leads)
        {
            return null;
        }

        Multilevel? passes = graph.IsSmall ? null : new(job, graph);
        Step step = job.State.GetValue(Own + "step", new Step(0, 1, 1, double.NegativeInfinity));
        int[]? start = job.State.Get<int>(Own + "start");
        while (true)
        {
            job.BeginStage(FormattableString.Invariant($"resolution {step.Resolution:0.##}"), Share(step.Passes), Share(step.Passes + 1));
            Hierarchy levels = passes?.Run(step.Resolution, refines: true, start, SplitMix.Derive(job.RandomSeed, step.Passes))
                ?? LeidenKernel.RunSmall(job, graph, step.Resolution, iterations: null);
            double fitted = step.Runs < MostRuns ? Fit(levels.Figures[^1]) ?? step.Resolution : step.Resolution;
            double modularity = levels.Figures[^1].Modularity(step.Resolution);
            if (Math.Abs(fitted - step.Resolution) >= Settled * step.Resolution)
            {
                step = new(step.Passes + 1, step.Runs + 1, fitted, levels.Figures.Max(level => level.Modularity(fitted)));
            }
            else if (passes is not null && step.Passes < step.Runs + MostIterationsAtTheEnd
                && LeidenKernel.IsWorthRepeating(graph, modularity - step.Modularity))
            {
                step = step with { Passes = step.Passes + 1, Modularity = modularity };
            }
            else
            {
                return (levels.With(traces), step.Resolution);
            }

            job.State.SetValue(Own + "step", step);
            job.State.Set(Own + "start", start = levels.LabelsAt(levels.Figures.Index().MaxBy(level => level.Item.Modularity(step.Resolution)).Index));
        }

        static double Share(int passes) => 1 - (0.98 * Math.Pow(0.7, passes));
    }

    /// <summary>Null where the rates are undefined, or communities are no denser than the rest.</summary>
    public static double? Fit(LevelFigures found)
    {
        (double inside, double between) = (found.Inside / found.Expected, (1 - found.Inside) / (1 - found.Expected));
        return between > 0 && inside > between ? (inside - between) / Math.Log(inside / between) : null;
    }

    /// <param name="Runs">How many resolutions have been tried, with this one.</param>
    /// <param name="Modularity">That of the start, at this resolution.</param>
    private readonly record struct Step(int Passes, int Runs, double Resolution, double Modularity);
}
