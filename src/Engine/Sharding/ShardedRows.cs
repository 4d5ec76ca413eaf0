using System.Diagnostics;
using Coterie.Algorithms.Collections;
using Coterie.Contracts.Storage;
using Coterie.Engine.Budget;
using Coterie.Engine.Columns;

namespace Coterie.Engine.Sharding;

/// <summary>
/// A base's column of rows, and its names, read from its community shards. Rows of this silo's shards come from its cache,
/// and the others from their owners. It has one user.
/// </summary>
internal sealed class ShardedRows(Column column, CommunityShards shards) : ColumnReader(column)
{
    private const int BytesPerEntry = 64;

    // A row is held packed, and about twice as large unpacked.
    private const int BytesPerPackedByte = 3;

    private readonly ShardMap _map = shards.Map;
    private readonly CachedBlocksColumn _own = new(shards.Map.Column, shards.Holder);
    private readonly ReleasedMemory _memory = new();
    private LoadedRows? _loaded;

    public override bool IsStored => false;

    /// <summary>Is told how many of the stopwatch's ticks each fetch has taken.</summary>
    public Action<long>? OnWaited { get; set; }

    public StrengthTable Strengths => _map.Strengths;

    private LoadedRows Loaded => _loaded ??= LoadedRows.Rent(_map.Strengths.IsWeighted);

    public override ReadOnlySpan<byte> this[int row] => Loaded.PlainRowOf(row);

    public ReadOnlySpan<byte> NameOf(int vertex) => Loaded.NameOf(vertex);

    /// <summary>Has another column of the base, if that does not fit the cache, read by whole blocks. A seed is looked up in one.</summary>
    public ColumnReader Improve(ColumnReader reader) =>
        reader is FetchedColumn ? new CachedBlocksColumn(reader.Column, shards.Holder) : reader;

    public override ValueTask LoadAsync(ReadOnlySpan<int> rows)
    {
        foreach (int vertex in rows)
        {
            Prefetch.Element(_map.Places, vertex);
        }

        List<Wanted>? missing = null;
        long bytes = 0;
        foreach (int vertex in rows)
        {
            if (Loaded.Has(vertex))
            {
                continue;
            }

            RowPlace place = _map.Locate(vertex);
            bool isOwn = shards.Owners.IsOwn(place.Block);
            if (isOwn && _own.Find(place.Block) is { } block)
            {
                bytes += Add(vertex, block[place.Row]);
                continue;
            }

            missing ??= [];
            WantedFrom(isOwn ? null : shards.Owners.OwnerOf(place.Block), missing).Add(vertex, place);
        }

        return missing is not null ? FetchAsync(missing, bytes) : _memory.GrowAsync(bytes);
    }

    public override void Release()
    {
        _loaded?.Return();
        _loaded = null;
        _own.Release();
        _memory.Release();
    }

    private static Wanted WantedFrom(string? owner, List<Wanted> all)
    {
        foreach (Wanted wanted in all)
        {
            if (ReferenceEquals(wanted.Owner, owner))
            {
                return wanted;
            }
        }

        all.Add(new(owner));
        return all[^1];
    }

    /// <returns>The memory to reserve for it.</returns>
    private long Add(int vertex, ReadOnlyMemory<byte> packed)
    {
        Prefetch.Value(in packed.Span[0]);
        Loaded.Add(vertex, packed);
        return BytesPerEntry + ((long)BytesPerPackedByte * packed.Length);
    }

    private async ValueTask FetchAsync(List<Wanted> missing, long bytesFound)
    {
        // The lengths of rows are known only when they have come, so the estimate is made good afterwards.
        long expected = missing.Sum(wanted => wanted.Places.Count) * (_map.Column.Bytes / _map.Column.Rows);
        await _memory.GrowAsync(bytesFound + expected);
        long start = Stopwatch.GetTimestamp();
        ReadOnlyMemory<byte>[][] replies = await Task.WhenAll(missing.ConvertAll(AskAsync));
        OnWaited?.Invoke(Stopwatch.GetTimestamp() - start);
        long bytes = 0;
        for (int owner = 0; owner < replies.Length; owner++)
        {
            for (int row = 0; row < replies[owner].Length; row++)
            {
                bytes += Add(missing[owner].Vertices[row], replies[owner][row]);
            }
        }

        await _memory.GrowAsync(Math.Max(0, bytes - expected));
    }

    private Task<ReadOnlyMemory<byte>[]> AskAsync(Wanted wanted) =>
        wanted.Owner is { } owner ? shards.LineTo(owner).FetchAsync(wanted.Places) : ReadOwnAsync(wanted.Places);

    private async Task<ReadOnlyMemory<byte>[]> ReadOwnAsync(List<RowPlace> places)
    {
        await _own.ReadAsync([.. places.Select(place => place.Block)]);
        return [.. places.Select(place => _own.Find(place.Block)!.Value[place.Row])];
    }

    /// <summary>The missing rows of one silo.</summary>
    /// <param name="Owner">Null for this one.</param>
    private sealed record Wanted(string? Owner)
    {
        public List<int> Vertices { get; } = [];

        public List<RowPlace> Places { get; } = [];

        public void Add(int vertex, RowPlace place)
        {
            Vertices.Add(vertex);
            Places.Add(place);
        }
    }
}
