using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>A model with its likelihood, at some point of the fitting.</summary>
/// <param name="Background">ε: the chance of an edge between vertices that share no community.</param>
/// <param name="Setbacks">How many rounds have been undone.</param>
internal sealed record Fit(Affiliations Model, double Likelihood, double Background, int Setbacks = 0, bool Done = false);

internal static class FitRounds
{
    /// <summary>Goes from fit to fit until one is done. Only the last is kept in the job's state.</summary>
    /// <param name="next">Is also given the number of its round, from 1.</param>
    public static Fit Repeat(this ResumableStage stage, Func<ResumableStage, Fit> first, Func<ResumableStage, Fit, int, Fit> next)
    {
        JobContext job = stage.Job;
        string key = stage.Key;
        Bundle state = job.State;
        StoredFit saved = state.GetValue(key + "fit", default(StoredFit));
        Fit? fit = null;
        if (saved.Rounds > 0)
        {
            Affiliations model = new(state.Get<int>(key + "starts")!, state.Get<Affiliation>(key + "entries")!, saved.Communities);
            fit = new(model, saved.Likelihood, saved.Background, saved.Setbacks, saved.Done != 0);
        }

        for (int round = saved.Rounds; fit is not { Done: true }; round++)
        {
            ResumableStage inner = stage.Round(round);
            job.BeginStage(stage.Label, inner.From, inner.To);
            job.Report("", 0);
            fit = fit is null ? first(inner) : next(inner, fit, round);
            state.Remove(key);
            saved = new(fit.Likelihood, fit.Background, round + 1, fit.Model.Communities, fit.Setbacks, fit.Done ? 1 : 0);
            state.SetValue(key + "fit", saved);
            state.Set(key + "starts", fit.Model.Starts);
            state.Set(key + "entries", fit.Model.Entries);
            job.OfferCheckpoint(atPhaseBoundary: true);
        }

        return fit with { Setbacks = 0, Done = false };
    }

    /// <summary>What the state holds of a fit beside its model.</summary>
    public readonly record struct StoredFit(
        double Likelihood, double Background, int Rounds, int Communities, int Setbacks, int Done);
}
