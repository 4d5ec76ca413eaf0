namespace Coterie.Algorithms.Teamwork;

/// <summary>What a <see cref="ResumableStage"/> can keep in a job's state.</summary>
internal interface IStorable<TSelf>
    where TSelf : class, IStorable<TSelf>
{
    /// <summary>Null if nothing was saved under this prefix.</summary>
    static abstract TSelf? Load(Bundle bundle, string prefix);

    void Save(Bundle bundle, string prefix);
}

/// <summary>
/// A place in a nested computation, with its own random seed, share of the progress and part of the job's state.
/// After a crash the computation runs again from the top, and each stage that had finished answers from the state.
/// </summary>
internal sealed record ResumableStage(JobContext Job, string Key, long Seed, string Label = "", double From = 0, double To = 1)
{
    public ResumableStage Part(string name, double from = 0, double to = 0)
    {
        long seed = Seed;
        foreach (char letter in name)
        {
            seed = SplitMix.Derive(seed, letter);
        }

        return this with { Key = $"{Key}{name}/", Seed = seed, From = From + (from * (To - From)), To = From + (to * (To - From)) };
    }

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

    /// <summary>As <see cref="Once"/>, for an answer of several arrays.</summary>
    /// <param name="work">Is given the job, with all its progress within this stage's share.</param>
    public T Keep<T>(Func<JobContext, T> work)
        where T : class, IStorable<T>
    {
        if (T.Load(Job.State, Key + "answer/") is not { } answer)
        {
            answer = work(Job.Part(Label, From, To));
            Replace(answer);
            Job.OfferCheckpoint(atPhaseBoundary: false);
        }

        return answer;
    }

    /// <summary>Makes this the answer that <see cref="Keep"/> gives from now on.</summary>
    public T Replace<T>(T answer)
        where T : class, IStorable<T>
    {
        Job.State.Remove(Key);
        answer.Save(Job.State, Key + "answer/");
        return answer;
    }
}
