using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>
/// Fits a model to one graph. Ascent alone cannot move a community across the graph or change their number,
/// so communities are also born where edges are unaccounted for, and removed where they add least.
/// </summary>
/// <param name="resolution">That at which Leiden suits the graph.</param>
/// <param name="strengthPrice">For <see cref="Affiliations.Prices"/>: ½ after Schwarz (1978), or 0 if members have no
/// strengths of their own.</param>
internal abstract class Fitter(Network network, double resolution, double strengthPrice)
{
    /// <summary>
    /// Ascent ends at a round that gains no more than this for each edge. It is precise enough to compare two models.
    /// </summary>
    public const double Rough = 3e-3;

    /// <summary>The tolerance of the ascent that gives the answer.</summary>
    public const double Fine = 1e-4;

    protected const int MostSetbacks = 3;

    private const int MostRounds = 100;
    private const int MostSettlings = 12;
    private const int MostPrunings = 4;
    private const int MostResizings = 200;

    public Network Network => network;

    public double Resolution => resolution;

    /// <summary>Whether the graph is so small that a longer search costs next to nothing.</summary>
    public bool IsCheap => network.Graph.IsSmall && network.Edges <= 60_000;

    /// <summary>How many exchanges may fail.</summary>
    private int Patience => IsCheap ? (int)Math.Clamp(100_000 / (network.Edges + 1), 2, 6) : 1;

    /// <summary>
    /// Raises the objective in rounds, in each of which every vertex chooses its row. Choices that are good alone may
    /// do harm together. Such a round is undone, and later ones take steps half as large.
    /// </summary>
    public Fit Ascend(ResumableStage stage, Affiliations model, double background, double tolerance = Rough) => stage.Repeat(
        _ => Adopt(model, background),
        (round, fit, number) =>
        {
            Affiliations revised =
                MutableAffiliations.Revise(network, fit.Model, round.Seed, () => CreateChooser(fit, round.Seed + 1));
            Fit next = Adopt(revised, fit.Background);
            double gain = Objective(next) - Objective(fit);
            if (gain < -1e-6)
            {
                return fit with { Setbacks = fit.Setbacks + 1, Done = fit.Setbacks == MostSetbacks };
            }

            Fit better = gain < 0 ? fit : next;
            return better with { Setbacks = fit.Setbacks, Done = number >= MostRounds || gain <= tolerance * network.Edges };
        });

    /// <summary>Removes the communities that are not worth their price, but keeps at least one.</summary>
    public Fit Prune(ResumableStage stage, Func<ResumableStage, Fit> start) => stage.Repeat(start, (round, fit, number) =>
    {
        Removals removals = new(network, fit, strengthPrice);
        int count = Math.Min(
            removals.Losses.Count(loss => loss + Math.Log(fit.Model.Communities) < 0), fit.Model.Communities - 1);
        return count <= 0
            ? fit with { Done = true }
            : Ascend(round, removals.Apply(count), fit.Background) with { Done = number == MostPrunings };
    });

    /// <summary>
    /// Adds the communities that are worth their price and removes those that are not, until two rounds in a row gain
    /// next to nothing.
    /// </summary>
    public Fit Settle(ResumableStage stage, Func<ResumableStage, Fit> start) => stage.Repeat(first => Prune(first, start), SettleOnce);

    private Fit SettleOnce(ResumableStage round, Fit fit, int number)
    {
        CandidateCommunities candidates = Propose(round, fit, int.MaxValue, number);
        int worthwhile = candidates.Gains.Count(gain => gain > 0);
        Fit next = worthwhile == 0
            ? fit
            : Prune(round.Part("trial"), grow => Ascend(grow, candidates.AddTo(fit.Model, worthwhile), fit.Background));
        double gain = PenalisedLikelihood(next) - PenalisedLikelihood(fit);
        int setbacks = gain > (IsCheap ? 1 : 10) * Rough * network.Edges ? 0 : fit.Setbacks + 1;
        return (gain > 0 ? next : fit) with { Setbacks = setbacks, Done = setbacks == 2 || number == MostSettlings };
    }

    /// <summary>The model ends with fewer communities only if no more can be found.</summary>
    public Fit Resize(ResumableStage stage, Func<ResumableStage, Fit> start, int communities) =>
        stage.Repeat(start, (round, fit, number) => ResizeOnce(round, fit, number, communities));

    private Fit ResizeOnce(ResumableStage round, Fit fit, int number, int communities)
    {
        int missing = communities - fit.Model.Communities;
        if (missing < 0)
        {
            int surplus = Math.Min(-missing, (fit.Model.Communities + 7) / 8);
            return Ascend(round, new Removals(network, fit, strengthPrice).Apply(surplus), fit.Background);
        }

        if (missing == 0 || fit.Setbacks == MostSetbacks || number > MostResizings)
        {
            return fit with { Done = true };
        }

        // Candidates that are not worth their price fill only half of the gap, because the next round may find better ones.
        CandidateCommunities candidates = Propose(round, fit, missing, number);
        int count = Math.Clamp(candidates.Gains.Count(gain => gain > 0), (missing + 1) / 2, missing);
        Fit grown = Ascend(round.Part("ascent"), candidates.AddTo(fit.Model, count), fit.Background);
        return grown.Model.Communities > fit.Model.Communities
            ? grown with { Setbacks = fit.Setbacks }
            : fit with { Setbacks = fit.Setbacks + 1 };
    }

    /// <summary>Adds newcomers, takes as many communities away, and keeps the outcome if it is worth more.</summary>
    public Fit Exchange(ResumableStage stage, Func<ResumableStage, Fit> start) => stage.Repeat(start, (round, fit, number) =>
    {
        // Among the many communities of a large graph, one more or less matters too little for the cost.
        if (!network.Graph.IsSmall && fit.Model.Communities > 1000)
        {
            return fit with { Done = true };
        }

        int communities = fit.Model.Communities;
        CandidateCommunities candidates = Propose(round, fit, Math.Max(1, communities / 8), number + 1);

        // Both figures are from before the rest adapts, which raises a gain and lowers a loss.
        IEnumerable<double> losses = new Removals(network, fit, strengthPrice).Losses;
        int count = candidates.Gains.Zip(losses).Count(pair => Math.Max(pair.First, 4 * pair.First) > pair.Second);
        count = Math.Min(count, (communities + 3) / 4);
        Fit trial = count == 0
            ? fit
            : Resize(round.Part("trial"), grow => Ascend(grow, candidates.AddTo(fit.Model, count), fit.Background), communities);
        double gain = trial.Model.Communities == communities && MayReplace(trial, fit)
            ? PenalisedLikelihood(trial) - PenalisedLikelihood(fit)
            : 0;
        int setbacks = fit.Setbacks + (gain > Rough * network.Edges ? 0 : 1);
        return (gain > 0 ? trial : fit) with { Setbacks = setbacks, Done = setbacks >= Patience || number >= 4 * Patience };
    });

    /// <summary>The likelihood less the prices. The order of the communities need not be said, which saves ln K!.</summary>
    public double PenalisedLikelihood(Fit fit) =>
        fit.Likelihood - fit.Model.Prices(strengthPrice).Select((price, place) => price - Math.Log(place + 1)).Sum();

    /// <summary>Makes a fit of a model whose members have changed. Communities of one are left out.</summary>
    protected abstract Fit Adopt(Affiliations model, double background);

    protected abstract double Objective(Fit fit);

    protected virtual bool MayReplace(Fit trial, Fit fit) => true;

    protected abstract IRowChooser CreateChooser(Fit fit, long seed);

    /// <summary>
    /// Sets that might be newcomers: the groups among the edges that the model finds unlikely, and every other round a
    /// finer partition.
    /// </summary>
    protected virtual IEnumerable<int[]> Candidates(ResumableStage stage, Fit fit, int round)
    {
        (double odds, double rates) = network.SumEdges(fit.Model, new(fit.Background));
        double unlikely = Math.Exp((odds - rates) / Math.Max(1, network.Edges)) / (round % 2 == 1 ? 3 : 1);
        Network residue = network.Where(() =>
        {
            EdgeRates edges = new(fit.Model);
            return (vertex, neighbour) => edges.Of(vertex, neighbour) < unlikely;
        });
        double start = IsCheap ? 1 : resolution;
        double fitted = CandidateCommunities.FitResolution(stage.Part("resolution"), residue, start, runs: IsCheap ? 5 : 2);
        yield return CandidateCommunities.Trim(residue, CandidateCommunities.Partition(stage.Part("residue"), residue, fitted));
        if (round % 2 == 0 || residue.Edges == 0)
        {
            double finer = (2 << fit.Setbacks) * Math.Max(resolution, 1);
            yield return CandidateCommunities.Trim(network, CandidateCommunities.Partition(stage.Part("finer"), network, finer));
        }
    }

    /// <summary>Of the lists of candidates, the one whose best so many gain most.</summary>
    private CandidateCommunities Propose(ResumableStage stage, Fit fit, int wanted, int round)
    {
        return Candidates(stage, fit, round).Select(labels => new CandidateCommunities(network, fit, labels)).MaxBy(Promise)!;

        (double Total, double Best) Promise(CandidateCommunities candidates) =>
            (candidates.Gains.Take(wanted).Sum(gain => Math.Max(0, gain)), candidates.Gains.DefaultIfEmpty(double.MinValue).First());
    }
}
