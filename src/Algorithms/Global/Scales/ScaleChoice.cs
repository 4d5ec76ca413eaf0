using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Scales;

/// <summary>
/// Chooses how weights count and the resolution of the answer.
/// <para>The weighting is that whose communities at the standard resolution give the shortest <see cref="DescriptionLength"/>.</para>
/// <para>The resolution is the standard one or the fitted one. The shortest description alone would favour the finer of the two wherever
/// the graph is locally dense, as along a chain or in a graph of nearest neighbours, even if its communities run into each other.
/// So the saving is multiplied by the contrast: the logarithm of how much likelier an edge is inside communities than between them.</para>
/// </summary>
internal sealed class ScaleChoice(LevelGraph stored, EdgeCensus census, PartitionRules rules)
{
    private Weighting _weighting;
    private LevelGraph? _weighted;

    /// <summary>The graph with its weights counted in this way. Only the last is kept.</summary>
    public LevelGraph Weighted(JobContext job, Weighting weighting)
    {
        if (_weighted is null || weighting != _weighting)
        {
            // The copy before goes first, so that two are never held at once.
            _weighted = null;
            _weighted = stored.Reweighted(job, weighting);
            _weighting = weighting;
        }

        return _weighted;
    }

    /// <summary>The communities of the scale are a quick answer only.</summary>
    public Scale Choose(ResumableStage stage)
    {
        Scale standard = ChooseWeighting(stage.Part("standard", 0, 0.5));
        ResolutionFit fit = new(Weighted(stage.Job, standard.Weighting), rules.MaxSize, ResolutionFit.Whole);
        Scale fitted = fit.From(stage.Part("fitted", 0.5, 1), standard, (next, before) => Merit(next) > Merit(before));
        if (!ReferenceEquals(fitted, standard) && Merit(fitted) >= Merit(standard))
        {
            return fitted with { Weighting = standard.Weighting };
        }

        double resolution = ResolutionFit.Fit(standard.Figures, ResolutionFit.Whole) ?? 1;
        return standard with { KeepsResolution = Math.Abs(Math.Log(resolution)) > ResolutionFit.ToleranceOn(stored) };
    }

    private Scale ChooseWeighting(ResumableStage stage)
    {
        bool hasChoice = rules.Weighting is null && census.Classes > 1;
        Weighting[] weightings = hasChoice ? [Weighting.Given, Weighting.Sqrt, Weighting.None] : [rules.Weighting ?? Weighting.Given];
        Scale? best = null;
        for (int place = 0; place < weightings.Length; place++)
        {
            ResumableStage part = stage.Part($"{place}", (double)place / weightings.Length, (place + 1.0) / weightings.Length);
            ResolutionFit fit = new(Weighted(stage.Job, weightings[place]), rules.MaxSize, ResolutionFit.Whole);
            Scale scale = fit.At(part, resolution: 1) with { Weighting = weightings[place] };

            // Where communities save nothing, the description says nothing about the weights, and they stay as given.
            best = best is null || SavingOf(scale) > Math.Max(SavingOf(best), 0) ? scale : best;
        }

        return best!;
    }

    private double SavingOf(Scale scale) => scale.Saving ??= new DescriptionLength(census, [scale.Levels.TopLabels()]).SavingOf(0);

    private double Merit(Scale scale)
    {
        LevelFigures found = scale.Figures;
        double saving = SavingOf(scale);

        // One more edge between communities keeps the contrast finite where there is none.
        double between = (1 - found.Inside + (2.0 / stored.Arcs)) / (1 - found.Expected);
        double contrast = Math.Log(found.Inside / found.Expected / between);
        return saving > 0 && contrast > 0 ? saving * contrast : Math.Min(saving, 0);
    }
}
