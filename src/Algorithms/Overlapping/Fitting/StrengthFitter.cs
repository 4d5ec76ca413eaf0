using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>Fits BigCLAM's strengths, starting from the parts that Leiden finds or from a given partition.</summary>
internal sealed class StrengthFitter(Network network, double resolution) : Fitter(network, resolution, strengthPrice: 0.5)
{
    private const int MostCoarsenings = 24;
    private const double LeftOutByChance = 0.005;

    private readonly Fit _emptyFit = new(new(new int[network.Vertices + 1], [], 0), double.NaN, 1.0 / network.Vertices);

    /// <summary>
    /// The model with as many communities as are worth their price, or a coarser start if fewer are wanted than Leiden
    /// finds.
    /// </summary>
    public Fit Start(ResumableStage stage, int? communities = null)
    {
        CandidateCommunities parts = Parts(stage.Part("partition", 0, 0.2), Resolution);
        if (communities is not { } count || count >= 0.8 * parts.Count)
        {
            return Settled(stage);
        }

        Affiliations few = Coarsen(stage.Part("coarsening", 0.2, 0.5), parts, count).AddTo(_emptyFit.Model, count);
        Fit coarse = Ascend(stage.Part("ascent", 0.5, 0.6), few, _emptyFit.Background);

        // Leiden cuts sparse groups into pieces, which settling joins more surely than a lower resolution does.
        Fit other = count < parts.Count / 3 ? coarse : Resize(stage.Part("resizing", 0.6, 1), Settled, count);
        return other.Model.Communities >= coarse.Model.Communities && MayReplace(other, coarse) ? other : coarse;

        Fit Settled(ResumableStage within) =>
            Settle(
                within.Part("settling", 0.2, 1),
                first => Ascend(first, parts.AddTo(_emptyFit.Model, parts.Count), _emptyFit.Background));
    }

    /// <summary>The model that ascent makes of a partition, with a community for each part that has an edge.</summary>
    public Fit StartFrom(ResumableStage stage, int[] labels)
    {
        CandidateCommunities parts = new(Network, _emptyFit, labels);
        return Ascend(stage, parts.AddTo(_emptyFit.Model, parts.Count), _emptyFit.Background);
    }

    protected override Fit Adopt(Affiliations model, double background) =>
        Network.Measure(model.Keep(community => model.Sizes[community] > 1), background);

    protected override double Objective(Fit fit) => fit.Likelihood;

    /// <summary>
    /// A small component adds little to the likelihood, but is not given up for one more layer of a dense group.
    /// </summary>
    protected override bool MayReplace(Fit trial, Fit fit) =>
        trial.Likelihood > fit.Likelihood && LeftOut(trial.Model) <= LeftOut(fit.Model) + (LeftOutByChance * Network.Vertices);

    protected override IRowChooser CreateChooser(Fit fit, long seed) =>
        new StrengthChooser(fit.Model.Communities, new(fit.Background), 1.0 / (1 << fit.Setbacks));

    private static int LeftOut(Affiliations model) => Enumerable.Range(0, model.Vertices).Count(vertex => model[vertex].IsEmpty);

    private CandidateCommunities Parts(ResumableStage stage, double at) =>
        new(Network, _emptyFit, CandidateCommunities.Partition(stage, Network, at));

    /// <summary>Lowers the resolution for as long as that makes the best so many parts a better start.</summary>
    private CandidateCommunities Coarsen(ResumableStage stage, CandidateCommunities best, int communities)
    {
        CandidateCommunities last = best;
        double lower = Resolution;
        for (int run = 0, misses = 0; run < MostCoarsenings && misses < 2 && last.Count > communities; run++)
        {
            lower *= Math.Clamp((double)communities / last.Count, 0.5, 0.8);
            last = Parts(stage.Round(run), lower);
            double reached = last.Gains.Take(communities).Sum();
            double bar = best.Gains.Take(communities).Sum();
            best = reached > bar ? last : best;
            misses = reached < bar - (0.01 * Math.Abs(bar)) ? misses + 1 : 0;
        }

        return best;
    }
}
