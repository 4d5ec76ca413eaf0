using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Teamwork;

/// <summary>
/// The workers of a job, one on each silo, like the processes of an MPI communicator. All run the same kernel on their own shares,
/// and so make the same exchanges in the same order. An exchange blocks until every worker has made it.
/// </summary>
public abstract class Team
{
    private const int BytesPerGather = 4 << 20;
    private const int BytesPerSum = 2 << 20;

    private byte[] _shared = [];

    /// <summary>The team of a worker that has all the work.</summary>
    public static Team Solo { get; } = new SoloTeam();

    public abstract int Rank { get; }

    public abstract int Size { get; }

    /// <summary>Whether this worker writes the checkpoints and the result.</summary>
    public bool Leads => Rank == 0;

    /// <summary>All-to-all: sends each worker its message, and returns one from each. Those are good until the next exchange.</summary>
    public abstract ReadOnlyMemory<byte>[] Exchange(ReadOnlyMemory<byte>[] toEach);

    /// <summary>All-gather: the values of all workers, by rank. There may be any number.</summary>
    public unsafe T[] Gather<T>(T[] own)
        where T : unmanaged
    {
        if (Size == 1)
        {
            return own;
        }

        int[] counts = Array.ConvertAll(Share<int>([own.Length]), count => MemoryMarshal.Read<int>(count.Span));
        T[] all = LargeArrays.Uninitialized<T>(counts.Sum());
        int step = BytesPerGather / Size / sizeof(T);
        for (int done = 0; done < counts.Max(); done += step)
        {
            ReadOnlyMemory<byte>[] parts = Share<T>(own.AsSpan(Math.Min(done, own.Length)..Math.Min(done + step, own.Length)));
            int start = 0;
            for (int rank = 0; rank < Size; rank++)
            {
                MemoryMarshal.Cast<byte, T>(parts[rank].Span).CopyTo(all.AsSpan(start + Math.Min(done, counts[rank])));
                start += counts[rank];
            }
        }

        return all;
    }

    /// <summary>Sends all workers the same few values, in one exchange.</summary>
    public ReadOnlyMemory<byte>[] Share<T>(ReadOnlySpan<T> own)
        where T : unmanaged
    {
        // A new array for each message would pile up as garbage. All jobs share the solo team, which therefore keeps none.
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(own);
        Memory<byte> message = Size == 1 ? new byte[bytes.Length] : LargeArrays.Reuse(ref _shared, bytes.Length).AsMemory(0, bytes.Length);
        bytes.CopyTo(message.Span);
        return Exchange([.. Enumerable.Repeat<ReadOnlyMemory<byte>>(message, Size)]);
    }

    public long Sum(long own) => Size == 1 ? own : Share([own]).Sum(part => MemoryMarshal.Read<long>(part.Span));

    /// <summary>All-reduce: replaces each value by its sum over all workers.</summary>
    public void AddUp(Span<long> values)
    {
        if (Size == 1)
        {
            return;
        }

        const int Step = BytesPerSum / sizeof(long);
        for (int done = 0; done < values.Length; done += Step)
        {
            Span<long> sums = values.Slice(done, Math.Min(Step, values.Length - done));
            ReadOnlyMemory<byte>[] parts = Share<long>(sums);
            sums.Clear();
            foreach (ReadOnlyMemory<byte> part in parts)
            {
                ReadOnlySpan<long> terms = MemoryMarshal.Cast<byte, long>(part.Span);
                for (int i = 0; i < sums.Length; i++)
                {
                    sums[i] += terms[i];
                }
            }
        }
    }

    private sealed class SoloTeam : Team
    {
        public override int Rank => 0;

        public override int Size => 1;

        public override ReadOnlyMemory<byte>[] Exchange(ReadOnlyMemory<byte>[] toEach) => toEach;
    }
}
