namespace Coterie.Algorithms.Teamwork;

/// <summary>What an estimate of memory follows from.</summary>
public readonly record struct JobSize(long Vertices, long Edges, bool Weighted, int Workers, int Threads)
{
    /// <summary>See <see cref="JobContext.IsVeryLarge"/>. Such a job leaves little garbage.</summary>
    internal bool IsVeryLarge => 2 * Edges > JobContext.SmallGraphsInVeryLarge * JobContext.UsualSmallGraph;
}

/// <summary>
/// One worker's part in a job. A result must depend on the graph, the options and the random seed, and not on the workers or their threads.
/// </summary>
/// <param name="state">Empty at first, and after a crash the last checkpoint, on every worker.</param>
public sealed class JobContext(IJobHost host, Team team, WorkerThreads threads, long randomSeed, Bundle state)
{
    internal const long UsualSmallGraph = 1 << 19;

    // A graph of up to so many times the largest small one takes too little memory to be worth any time.
    internal const long SmallGraphsInVeryLarge = 32;

    private Stage _stage = new("", 0, 1);

    public IJobHost Host => host;

    public Team Team => team;

    public WorkerThreads Threads => threads;

    public CancellationToken Cancellation => threads.Cancellation;

    public long RandomSeed => randomSeed;

    /// <summary>Up to this many arcs and vertices together, sharing a graph out costs more than it saves. Results depend on it.</summary>
    public long LargestSmallGraph { get; init; } = UsualSmallGraph;

    /// <summary>The bytes that a worker may use. A kernel whose need cannot be estimated beforehand refuses to go past them.</summary>
    public long MemoryLimit { get; init; } = long.MaxValue;

    /// <summary>In a two-mode graph, the vertices below this number are one side and the rest the other. Otherwise null.</summary>
    public int? FirstSideSize { get; init; }

    /// <summary>A kernel keeps here what it needs to go on, and starts from what it finds here.</summary>
    public Bundle State => state;

    /// <summary>The part of the job that this context's stages divide.</summary>
    private Stage Whole { get; init; } = new("", 0, 1);

    /// <summary>Whether a kernel should spend time in order to save memory. No result depends on it.</summary>
    public bool IsVeryLarge(long arcs) => arcs > SmallGraphsInVeryLarge * LargestSmallGraph;

    /// <summary>Blocks until a loading is done, which holds up no request because a job's threads are its own.</summary>
    public void Await(ValueTask loading)
    {
        if (!loading.IsCompletedSuccessfully)
        {
            loading.AsTask().WaitAsync(threads.Cancellation).GetAwaiter().GetResult();
        }
    }

    /// <summary>Takes the memory for a need that could not be estimated beforehand. False if it is past the limit.</summary>
    public bool TryReserve(long bytes)
    {
        if (bytes > MemoryLimit)
        {
            return false;
        }

        host.Reserve(bytes);
        return true;
    }

    /// <summary>As <see cref="TryReserve"/>, but refuses the job.</summary>
    /// <param name="purpose">The subject of a sentence.</param>
    public void Require(long bytes, string purpose)
    {
        if (!TryReserve(bytes))
        {
            const double Megabyte = 1 << 20;
            string need = $"{purpose} needs about {bytes / Megabyte:0.#}MB on one silo";
            throw new JobRefusedException($"{need}, and the limit --job-memory is {MemoryLimit / Megabyte:0.#}MB.", overLimit: true);
        }
    }

    /// <summary>Later reports are about this part of the whole.</summary>
    public void BeginStage(string label, double from, double to) => _stage = new(label, from, to);

    public void Report(string step, double fraction)
    {
        double done = _stage.From + (fraction * (_stage.To - _stage.From));
        host.Report(Join(Whole.Label, Join(_stage.Label, step)), Whole.From + (done * (Whole.To - Whole.From)));
    }

    /// <summary>The same job for code that reports its progress as if it were all the work, but is only this part.</summary>
    public JobContext Part(string label, double from, double to)
    {
        double span = Whole.To - Whole.From;
        return With(host, team, threads, state, new(Join(Whole.Label, label), Whole.From + (from * span), Whole.From + (to * span)));
    }

    /// <summary>The same job for a leader whose team has nothing more to do.</summary>
    public JobContext Alone() => With(host, Team.Solo, threads, state, Whole);

    /// <summary>The same team and threads for a short part, with no reports and no checkpoints.</summary>
    public JobContext Quietly() => With(new QuietHost(host), team, threads, new(), Whole);

    /// <param name="complete">Adds what is too costly to keep in <see cref="State"/> all the time.</param>
    public void OfferCheckpoint(bool atPhaseBoundary, Action<Bundle>? complete = null)
    {
        if (host.WantsCheckpoint(atPhaseBoundary))
        {
            Bundle copy = state.Copy();
            complete?.Invoke(copy);
            host.SaveCheckpoint(copy);
        }
    }

    /// <summary>Runs a part on the calling thread alone, with no reports and no checkpoints.</summary>
    public T RunAside<T>(Func<JobContext, T> part)
    {
        using WorkerThreads alone = new(1, null, threads.Cancellation);
        return part(With(new QuietHost(host), Team.Solo, alone, new(), Whole));
    }

    private static string Join(string outer, string inner) => outer.Length > 0 && inner.Length > 0 ? $"{outer}, {inner}" : outer + inner;

    private JobContext With(IJobHost otherHost, Team otherTeam, WorkerThreads otherThreads, Bundle otherState, Stage whole) =>
        new(otherHost, otherTeam, otherThreads, randomSeed, otherState)
        {
            LargestSmallGraph = LargestSmallGraph,
            MemoryLimit = MemoryLimit,
            FirstSideSize = FirstSideSize,
            Whole = whole,
        };

    /// <summary>A part of the progress.</summary>
    private readonly record struct Stage(string Label, double From, double To);

    private sealed class QuietHost(IJobHost host) : IJobHost
    {
        public IGraphView OpenGraph() => host.OpenGraph();

        public IGraphView OpenForScan() => host.OpenForScan();

        public int[] ShareOut(int parts) => host.ShareOut(parts);

        public void Report(string phase, double fraction)
        {
        }

        public void Note(string note) => host.Note(note);

        public void Reserve(long bytes) => host.Reserve(bytes);

        public void CollectGarbage() => host.CollectGarbage();

        public bool WantsCheckpoint(bool atPhaseBoundary) => false;

        public void SaveCheckpoint(Bundle state)
        {
        }
    }
}
