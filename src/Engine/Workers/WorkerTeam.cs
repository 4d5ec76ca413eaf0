using System.Diagnostics;
using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Errors;
using Coterie.Contracts.Workers;
using Coterie.Engine.Hosting;

namespace Coterie.Engine.Workers;

/// <summary>
/// Carries a kernel's exchanges from worker to worker. Nothing is sent again: a lost message ends the attempt, and the
/// job resumes.
/// </summary>
internal sealed class WorkerTeam(Assignment assignment, int rank, EngineContext engine, CancellationToken cancellation) : Team
{
    // Just under the size at which an array goes to the large object heap, whose collections stop everything.
    private const int ParcelBytes = 80_000;
    private const int ParcelsUnderWay = 32;

    private static readonly TimeSpan AskAfter = TimeSpan.FromSeconds(2);

    private readonly IWorker[] _workers = Array.ConvertAll(assignment.Team, engine.Peers.Worker);
    private readonly Dictionary<(long Exchange, int Sender), Arrival> _arrivals = [];

    // A sender is at most one exchange ahead, so with two buffers it never writes into one that the kernel still reads.
    private readonly byte[]?[,] _buffers = new byte[2, assignment.Team.Length][];
    private long _exchanges;
    private long _delivered;

    public override int Rank => rank;

    public override int Size => _workers.Length;

    public long BytesSent { get; private set; }

    /// <summary>The number of exchanges in which all of this worker's messages have arrived.</summary>
    public long Delivered => Volatile.Read(ref _delivered);

    public override ReadOnlyMemory<byte>[] Exchange(ReadOnlyMemory<byte>[] toEach)
    {
        long exchange = _exchanges++;
        int[] others = [.. Enumerable.Range(0, Size).Where(other => other != rank)];
        Task.WhenAll(others.Select(other => SendAsync(exchange, other, toEach[other]))).WaitAsync(cancellation).GetAwaiter().GetResult();
        Volatile.Write(ref _delivered, exchange + 1);
        AwaitMessages(exchange, others);
        long sent = toEach.Sum(message => (long)message.Length) - toEach[rank].Length;
        BytesSent += sent;
        engine.Instruments.JobBytesSent?.Add(sent);
        lock (_arrivals)
        {
            ReadOnlyMemory<byte>[] fromEach = new ReadOnlyMemory<byte>[Size];
            for (int sender = 0; sender < Size; sender++)
            {
                fromEach[sender] = _arrivals.Remove((exchange, sender), out Arrival? arrival) ? arrival.Bytes : toEach[rank];
            }

            return fromEach;
        }
    }

    public void Receive(Parcel parcel)
    {
        Arrival arrival = Find(parcel.Exchange, parcel.Sender);
        if (parcel.Bytes.Length == parcel.Length)
        {
            arrival.Bytes = parcel.Bytes;
        }
        else
        {
            ref byte[]? buffer = ref _buffers[parcel.Exchange % 2, parcel.Sender];
            if (buffer is null || buffer.Length < parcel.Length)
            {
                buffer = GC.AllocateUninitializedArray<byte>(parcel.Length + Math.Min(parcel.Length / 4, 8 << 20));
            }

            parcel.Bytes.CopyTo(buffer.AsMemory(parcel.Offset));
            arrival.Bytes = buffer.AsMemory(0, parcel.Length);
        }

        arrival.Received += parcel.Bytes.Length;
        if (arrival.Received == parcel.Length)
        {
            arrival.Complete.SetResult();
        }
    }

    /// <summary>Waits for a worker that is slow, up to the deadline, but not for one whose message can no longer come.</summary>
    private void AwaitMessages(long exchange, int[] senders)
    {
        long start = Stopwatch.GetTimestamp();
        foreach (int sender in senders)
        {
            Task arrived = Find(exchange, sender).Complete.Task;
            while (!arrived.Wait(AskAfter, cancellation))
            {
                if (Stopwatch.GetElapsedTime(start) > assignment.ExchangeDeadline)
                {
                    double seconds = assignment.ExchangeDeadline.TotalSeconds;
                    throw new TimeoutException($"The silo {assignment.Team[sender]} has kept the others waiting for {seconds} s.");
                }

                Task<long> counting = _workers[sender].CountDeliveredAsync(assignment.Job, assignment.Attempt);
                long delivered = counting.WaitAsync(cancellation).GetAwaiter().GetResult();
                if (delivered > exchange && !arrived.IsCompleted)
                {
                    throw new TransientException($"The silo {assignment.Team[sender]} has gone on without its part in an exchange.");
                }
            }
        }
    }

    private async Task SendAsync(long exchange, int receiver, ReadOnlyMemory<byte> message)
    {
        Queue<Task> underWay = [];
        for (int offset = 0; offset == 0 || offset < message.Length; offset += ParcelBytes)
        {
            ReadOnlyMemory<byte> piece = message.Slice(offset, Math.Min(ParcelBytes, message.Length - offset));
            Parcel parcel = new(exchange, rank, message.Length, offset, piece);
            underWay.Enqueue(_workers[receiver].DeliverAsync(assignment.Job, assignment.Attempt, parcel));
            if (underWay.Count > ParcelsUnderWay)
            {
                await underWay.Dequeue();
            }
        }

        await Task.WhenAll(underWay);
    }

    private Arrival Find(long exchange, int sender)
    {
        lock (_arrivals)
        {
            if (!_arrivals.TryGetValue((exchange, sender), out Arrival? arrival))
            {
                arrival = new();
                _arrivals[(exchange, sender)] = arrival;
            }

            return arrival;
        }
    }

    private sealed class Arrival
    {
        public TaskCompletionSource Complete { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public ReadOnlyMemory<byte> Bytes { get; set; }

        public int Received { get; set; }
    }
}
