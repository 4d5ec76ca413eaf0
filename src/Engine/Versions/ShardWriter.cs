using System.Buffers;
using Coterie.Algorithms.Indexing;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Sharding;

namespace Coterie.Engine.Versions;

/// <summary>
/// Writes a second copy of a base's rows and names, in the order of a community index, and cuts it into community shards.
/// Rows are read in their own order and sorted through a scratch file, so memory grows only with the vertices.
/// </summary>
internal sealed class ShardWriter(EngineContext engine, StoredGraph graph, CommunityIndex index)
{
    // Enough shards to deal out evenly. A shard ends with the community in which it reaches its size, or at several times that.
    private const int Shards = 1024;
    private const int SmallestShard = 2 * Block.TargetBytes;
    private const int LargestShard = 1 << 20;
    private const int Overrun = 8;

    // A row that fills a quarter of a block costs more to send again and again than to keep everywhere, up to this share of all rows.
    private const int FewestNeighboursOfHub = Block.TargetBytes / 4 / sizeof(int);
    private const double ShareOfHubs = 1.0 / 16;

    private const int BytesPerVertex = 40;

    private readonly int _vertices = graph.Base.Rows.Rows;
    private readonly long _mostBytes =
        graph.Base.Rows.Bytes + graph.Base.Names.Column.Bytes + ((long)PackedRow.MostOverhead * graph.Base.Rows.Rows);

    /// <summary>With the index, and the map as it is stored.</summary>
    public long EstimateMemory() => ((long)BytesPerVertex * _vertices) + RowSorter.EstimateMemory(_mostBytes);

    /// <param name="intend">Records a write before it begins.</param>
    public async Task<StoredShards> WriteAsync(Func<BlockWrite, Task> intend, CancellationToken stop)
    {
        int shardBytes = (int)Math.Clamp(_mostBytes / Shards, SmallestShard, LargestShard);

        // The hubs and each shard end with a block that is not full.
        int mostBlocks = ColumnWriter.MostBlocks(_vertices, _mostBytes) + (int)(_mostBytes / shardBytes) + 2;
        BlockWrite write = new(Guid.NewGuid(), new() { [ShardMap.ColumnName] = mostBlocks });
        await intend(write);

        using RowSorter sorter = new(engine.Settings, index.RankByCommunity(_vertices), _mostBytes);
        (StrengthTable strengths, int hubs) = await PackAsync(sorter, stop);
        await using ColumnWriter writer = new(engine.Blocks, new(write.Id, ShardMap.ColumnName));
        int[] places = new int[_vertices];
        List<int> starts = [];
        int place = 0;
        int community = 0;
        long filled = 0;
        foreach ((int vertex, ReadOnlyMemory<byte> row) in sorter.ReadSorted())
        {
            stop.ThrowIfCancellationRequested();
            int before = community;
            community = index.AnswerFor(vertex);
            bool isFull = filled >= (community == before ? Overrun * shardBytes : shardBytes);
            if (place == hubs || (place > hubs && isFull))
            {
                starts.Add(writer.EndBlock());
                filled = 0;
            }

            places[vertex] = place++;
            filled += row.Length;
            await writer.AddAsync(row.Span);
        }

        ShardMap map = new(await writer.FinishAsync(), [.. starts], places, strengths);
        return new(write, await Bundles.WriteAsync(map.ToBundle(), engine.Blocks, intend, stop));
    }

    private async Task<(StrengthTable Strengths, int Hubs)> PackAsync(RowSorter sorter, CancellationToken stop)
    {
        StrengthTable strengths = new(_vertices, graph.Weighted);
        ArrayBufferWriter<byte> row = new();
        int leastOfHub = FindLeastDegreeOfHub();
        int hubs = 0;
        await foreach (int[] piece in graph.ScanAsync(Enumerable.Range(0, _vertices)))
        {
            stop.ThrowIfCancellationRequested();
            int[] present = await graph.Names.KeepPresentAsync(piece);
            await graph.Names.LoadAsync(present);
            await graph.LoadStrengthsAsync(graph.Weighted ? piece : []);
            foreach (int vertex in piece)
            {
                ReadOnlySpan<int> neighbours = graph.Neighbours(vertex);
                bool hasName = present.Length == piece.Length || Array.BinarySearch(present, vertex) >= 0;
                row.ResetWrittenCount();
                PackedRow.Write(row, neighbours, graph.Weights(vertex), hasName ? graph.Names[vertex] : []);
                sorter.Add(vertex, row.WrittenSpan, comesFirst: neighbours.Length >= leastOfHub);
                strengths[vertex] = graph.Weighted ? graph.Strength(vertex) : neighbours.Length;
                hubs += neighbours.Length >= leastOfHub ? 1 : 0;
            }
        }

        return (strengths, hubs);
    }

    private int FindLeastDegreeOfHub()
    {
        double arcsLeft = ShareOfHubs * 2 * graph.EdgeCount;
        foreach ((int degree, int count) in graph.Base.Degrees.OrderByDescending(entry => entry.Key))
        {
            arcsLeft -= (long)degree * count;
            if (arcsLeft < 0)
            {
                return Math.Max(FewestNeighboursOfHub, degree + 1);
            }
        }

        return FewestNeighboursOfHub;
    }
}
