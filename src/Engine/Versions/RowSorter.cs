using System.Buffers;
using System.Runtime.InteropServices;
using Coterie.Engine.Import;

namespace Coterie.Engine.Versions;

/// <summary>Puts rows in the order of their vertices' ranks. They are dealt out to buckets on disk, and each is sorted.</summary>
internal sealed class RowSorter : IDisposable
{
    private const int PieceBytes = 64 << 10;
    private const int SmallestBucket = 8 << 20;
    private const int HeaderBytes = 2 * sizeof(int);

    private readonly SpillFile _file;
    private readonly int[] _ranks;

    // The first is for the rows that come before all others.
    private readonly Bucket[] _buckets;

    /// <param name="bytes">About what all rows take.</param>
    public RowSorter(EngineSettings settings, int[] ranks, long bytes)
    {
        _file = new(ScratchFolder.Of(settings));
        _ranks = ranks;
        _buckets = [.. Enumerable.Range(0, 2 + (int)(bytes / BucketBytes(bytes))).Select(_ => new Bucket())];
    }

    /// <summary>The pieces that are being filled, and one bucket, which may be several times the mean.</summary>
    public static long EstimateMemory(long bytes) => 4 * Math.Min(bytes, BucketBytes(bytes));

    public void Add(int vertex, ReadOnlySpan<byte> row, bool comesFirst)
    {
        Bucket bucket = _buckets[comesFirst ? 0 : 1 + ((long)_ranks[vertex] * (_buckets.Length - 1) / _ranks.Length)];
        bucket.Filling.Write(MemoryMarshal.AsBytes([vertex, row.Length]));
        bucket.Filling.Write(row);
        if (bucket.Filling.WrittenCount >= PieceBytes)
        {
            bucket.Spilled.Add((_file.Append(bucket.Filling.WrittenSpan), bucket.Filling.WrittenCount));
            bucket.Filling = new();
        }
    }

    public IEnumerable<(int Vertex, ReadOnlyMemory<byte> Row)> ReadSorted() =>
        _buckets.SelectMany(bucket => ReadPieces(bucket).SelectMany(Split).OrderBy(entry => _ranks[entry.Vertex]));

    public void Dispose() => _file.Dispose();

    /// <summary>As large as the pieces of all buckets together, which makes the sum of the two least.</summary>
    private static long BucketBytes(long bytes) => Math.Max(SmallestBucket, (long)Math.Sqrt((double)bytes * PieceBytes));

    private static IEnumerable<(int Vertex, ReadOnlyMemory<byte> Row)> Split(ReadOnlyMemory<byte> piece)
    {
        while (!piece.IsEmpty)
        {
            int vertex = MemoryMarshal.Read<int>(piece.Span);
            int length = MemoryMarshal.Read<int>(piece.Span[sizeof(int)..]);
            yield return (vertex, piece.Slice(HeaderBytes, length));
            piece = piece[(HeaderBytes + length)..];
        }
    }

    private IEnumerable<ReadOnlyMemory<byte>> ReadPieces(Bucket bucket)
    {
        foreach ((long offset, int length) in bucket.Spilled)
        {
            byte[] piece = new byte[length];
            _file.Read(offset, piece);
            yield return piece;
        }

        yield return bucket.Filling.WrittenMemory;
    }

    private sealed class Bucket
    {
        public ArrayBufferWriter<byte> Filling { get; set; } = new();

        public List<(long Offset, int Length)> Spilled { get; } = [];
    }
}
