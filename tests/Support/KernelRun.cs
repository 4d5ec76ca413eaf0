using Coterie.Algorithms;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Global.Updates;
using Coterie.Algorithms.Teamwork;
using Coterie.Engine.Methods;

namespace Coterie.Tests.Support;

/// <summary>Runs a job's kernel without silos: each worker is a thread, and every checkpoint that is offered is taken.</summary>
internal sealed record KernelRun(PlainGraph Graph)
{
    /// <summary>The product's <see cref="LargestSmallGraph"/>, under which every graph of these tests is small.</summary>
    public const int UsualLargestSmallGraph = 1 << 19;

    /// <summary>Stands for <see cref="UpdatableMethod.From"/> in a run that <see cref="After"/> has made.</summary>
    public const string EarlierJob = "0123456789abcdef";

    public int Workers { get; init; } = 1;

    public int Threads { get; init; } = 1;

    /// <summary>By default every level is shared out, as only a large graph's are in the product.</summary>
    public long LargestSmallGraph { get; init; }

    public byte[]? From { get; init; }

    public long MemoryLimit { get; init; } = long.MaxValue;

    public List<byte[]> Checkpoints { get; init; } = [];

    /// <summary>The leader's.</summary>
    public List<string> Notes { get; init; } = [];

    /// <summary>A run that starts from an earlier outcome with the same vertices.</summary>
    public static KernelRun After(JobOutcome before, PlainGraph graph)
    {
        Grouping grouping = before.Grouping;
        int level = grouping.ChosenLevel;
        double resolution = before.Details.Resolution ?? before.Resolution;
        return new(graph) { From = ToBytes(EarlierResult.ToState(grouping, level, grouping.At(level), resolution, graph.Count, null)) };
    }

    /// <summary>As the product runs it.</summary>
    public static JobOutcome Usual(PlainGraph graph, JobMethod method) =>
        new KernelRun(graph) { LargestSmallGraph = UsualLargestSmallGraph, Threads = 2 }.Run(method);

    /// <summary>The stored form, by which outcomes are compared.</summary>
    public static string Fingerprint(JobOutcome outcome)
    {
        Bundle bundle = new();
        outcome.Grouping.Save(bundle);
        return Convert.ToBase64String(ToBytes(bundle)) + System.Text.Json.JsonSerializer.Serialize(outcome.Details);
    }

    public static int[][] Communities(Grouping grouping, int? level = null)
    {
        CommunityList list = grouping.At(level ?? grouping.ChosenLevel);
        return [.. Enumerable.Range(0, list.Count).Select(community => list[community].ToArray())];
    }

    public JobOutcome Run(JobMethod method) => Run(job => JobKernels.Run(method, job), method.RandomSeed)!;

    public T Run<T>(Func<JobContext, T> kernel, long seed = 0)
    {
        using Barrier barrier = new(Workers);
        using CancellationTokenSource failed = new();
        byte[][][] mail = new byte[Workers][][];
        StrictView view = new(Graph);
        Task<T>[] workers = [.. Enumerable.Range(0, Workers)
            .Select(rank => Task.Factory.StartNew(() => Work(rank), TaskCreationOptions.LongRunning))];
        Task.WhenAll(workers).GetAwaiter().GetResult();
        return workers[0].Result;

        T Work(int rank)
        {
            try
            {
                // Silos may differ in their threads.
                using WorkerThreads threads = new(Threads + (rank % 2), null, failed.Token);
                Bundle state = From is null ? new() : Bundle.Read(new MemoryStream(From));
                return kernel(new(new Host(this, view, rank), new Threaded(rank, barrier, mail, failed.Token), threads, seed, state)
                {
                    LargestSmallGraph = LargestSmallGraph,
                    MemoryLimit = MemoryLimit,
                    FirstSideSize = Graph.FirstSideSize,
                });
            }
            catch (OperationCanceledException) when (failed.IsCancellationRequested)
            {
                return default!;
            }
            catch
            {
                failed.Cancel();
                throw;
            }
        }
    }

    public static byte[] ToBytes(Bundle bundle)
    {
        MemoryStream bytes = new();
        foreach (ReadOnlyMemory<byte> piece in bundle.ToPieces(length: 1001))
        {
            bytes.Write(piece.Span);
        }

        Assert.Equal(bundle.Bytes, bytes.Length);
        return bytes.ToArray();
    }

    public static Bundle StoreAndRead(Bundle bundle) => Bundle.Read(new MemoryStream(ToBytes(bundle)));

    private sealed class Threaded(int rank, Barrier barrier, byte[][][] mail, CancellationToken failed) : Team
    {
        public override int Rank => rank;

        public override int Size => mail.Length;

        public override ReadOnlyMemory<byte>[] Exchange(ReadOnlyMemory<byte>[] toEach)
        {
            mail[rank] = Array.ConvertAll(toEach, message => message.ToArray());
            barrier.SignalAndWait(failed);
            ReadOnlyMemory<byte>[] received = [.. mail.Select(sent => sent[rank])];
            barrier.SignalAndWait(failed);
            return received;
        }
    }

    private sealed class Host(KernelRun run, StrictView view, int rank) : IJobHost
    {
        public IGraphView OpenGraph() => view.Reopen();

        public int[] ShareOut(int parts) => [.. Enumerable.Range(0, parts + 1).Select(part => run.Graph.Count * part / parts)];

        public void Report(string phase, double fraction) => Assert.InRange(fraction, 0, 1);

        public void Note(string note) => run.Notes.AddRange(rank == 0 ? [note] : []);

        public void Reserve(long bytes) => Assert.InRange(bytes, 0, run.MemoryLimit);

        public bool WantsCheckpoint(bool atPhaseBoundary) => rank == 0;

        public void SaveCheckpoint(Bundle state) => run.Checkpoints.Add(ToBytes(state));
    }
}
