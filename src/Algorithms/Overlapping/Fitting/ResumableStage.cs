using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Overlapping.Fitting;

/// <summary>A model with its likelihood, at some point of the fitting.</summary>
/// <param name="Background">ε: the chance of an edge between vertices that share no community.</param>
/// <param name="Setbacks">How many rounds have been undone.</param>
internal sealed record Fit(Affiliations Model, double Likelihood, double Background, int Setbacks = 0, bool Done = false);

/// <summary>
/// A place in a nested computation, with its own random seed, share of the progress and part of the job's state.
/// After a crash the computation runs again from the top, and each stage that had finished answers from the state.
/// </summary>
internal sealed record ResumableStage(JobContext Job, string Key, long Seed, string Label = "", double From = 0, double To = 1)
{
    public ResumableStage Part(string name, double from = 0, double to = 0) => this with
    {
        Key = $"{Key}{name}/",
        Seed = name.Aggregate(Seed, (seed, letter) => SplitMix.Derive(seed, letter)),
        From = From + (from * (To - From)),
        To = From + (to * (To - From)),
    };

    /// <summary>One of an unknown number of parts, each of which is taken to be a third of what is left.</summary>
    public ResumableStage Round(int round) => Part($"{round}", 1 - Math.Pow(2.0 / 3, round), 1 - Math.Pow(2.0 / 3, round + 1));

    /// <summary>Does the work and keeps its answer in the job's state, unless an earlier attempt has done so.</summary>
    public T[] Once<T>(Func<T[]> work)
        where T : unmanaged
    {
        if (Job.State.Get<T>(Key + "answer") is not { } answer)
        {
            Job.BeginStage(Label, From, To);
            answer = work();
            Job.State.Remove(Key);
            Job.State.Set(Key + "answer", answer);
            Job.OfferCheckpoint(atPhaseBoundary: true);
        }

        return answer;
    }

    /// <summary>Goes from fit to fit until one is done. Only the last is kept.</summary>
    /// <param name="next">Is also given the number of its round, from 1.</param>
    public Fit Repeat(Func<ResumableStage, Fit> first, Func<ResumableStage, Fit, int, Fit> next)
    {
        Bundle state = Job.State;
        StoredFit saved = state.GetValue(Key + "fit", default(StoredFit));
        Fit? fit = null;
        if (saved.Rounds > 0)
        {
            Affiliations model =
                new(state.Get<int>(Key + "starts")!, state.Get<Affiliation>(Key + "entries")!, saved.Communities);
            fit = new(model, saved.Likelihood, saved.Background, saved.Setbacks, saved.Done != 0);
        }

        for (int round = saved.Rounds; fit is not { Done: true }; round++)
        {
            ResumableStage inner = Round(round);
            Job.BeginStage(Label, inner.From, inner.To);
            Job.Report("", 0);
            fit = fit is null ? first(inner) : next(inner, fit, round);
            state.Remove(Key);
            saved = new(fit.Likelihood, fit.Background, round + 1, fit.Model.Communities, fit.Setbacks, fit.Done ? 1 : 0);
            state.SetValue(Key + "fit", saved);
            state.Set(Key + "starts", fit.Model.Starts);
            state.Set(Key + "entries", fit.Model.Entries);
            Job.OfferCheckpoint(atPhaseBoundary: true);
        }

        return fit with { Setbacks = 0, Done = false };
    }

    /// <summary>What the state holds of a fit beside its model.</summary>
    public readonly record struct StoredFit(
        double Likelihood, double Background, int Rounds, int Communities, int Setbacks, int Done);
}
