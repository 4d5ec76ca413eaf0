using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>
/// Chooses K on held-out pairs. A tenth of the edges are hidden, and each K is scored by how well its fit to the rest
/// predicts them. The search starts at the number of communities that are worth their price, and goes up or down while
/// the score rises. A small graph hides each tenth in turn.
/// </summary>
internal sealed class CommunityCount(ResumableStage stage, Network network, double resolution)
{
    private const int Parts = 10;
    private const int MostTrials = 16;
    private const long EdgesForFolds = 20_000;

    private readonly int _folds = network.Graph.IsSmall ? (int)Math.Clamp(EdgesForFolds / network.Edges, 1, Parts) : 1;
    private readonly Dictionary<int, double> _scores = [];

    public int Choose(int start)
    {
        int best = start;
        foreach (double ratio in new[] { 1.25, 1.08 })
        {
            int from = best;
            best = Climb(from, count => Math.Max(count + 1, (int)(count * ratio)));
            best = best != from ? best : Climb(from, count => Math.Min(count - 1, (int)Math.Ceiling(count / ratio)));
            if (best == start)
            {
                break;
            }
        }

        return best;
    }

    private int Climb(int best, Func<int, int> next)
    {
        // Two fits with the same K differ by about this much.
        double noise = 0.5 * Math.Sqrt((double)network.Edges * _folds / Parts);
        int count = next(best);
        while (count >= 1 && count <= network.Vertices && _scores.Count < MostTrials && Score(best) + noise < Score(count))
        {
            best = count;
            count = next(best);
        }

        return best;
    }

    private double Score(int communities)
    {
        if (!_scores.TryGetValue(communities, out double score))
        {
            ResumableStage trial = stage.Round(_scores.Count) with { Label = $"trying {communities} communities" };
            score = Enumerable.Range(0, _folds)
                .Sum(fold => Score(trial.Part($"{fold}", (double)fold / _folds, (fold + 1.0) / _folds), communities, fold));
            _scores[communities] = score;
        }

        return score;
    }

    /// <summary>The log-likelihood of the hidden edges, with the unlinked pairs weighed in the same proportion.</summary>
    private double Score(ResumableStage trial, int communities, int fold) => trial.Once<double>(() =>
    {
        Network shown = network.Where(() => (one, other) => !IsHidden(one, other));
        Network hidden = network.Where(() => IsHidden);
        StrengthFitter fitter = new(shown, resolution);
        Fit settled = fitter.Start(stage.Part($"fold {fold}") with { Label = trial.Label, From = trial.From, To = trial.To });
        Fit fit = fitter.Resize(trial.Part("fit", 0, 1), _ => settled, communities);
        EdgeProbability probability = new(fit.Background);
        (double odds, double rates) = hidden.SumEdges(fit.Model, probability);
        double unlinked = Enumerable.Range(0, fit.Model.Communities).Sum(fit.Model.PairRates)
            - shown.SumEdges(fit.Model, probability).Rates;
        return [odds - rates - (unlinked / (Parts - 1))];

        bool IsHidden(int one, int other) =>
            SplitMix.Below(Parts, stage.Seed, ((long)Math.Min(one, other) << 32) + Math.Max(one, other)) == fold;
    })[0];
}
