using System.IO.Compression;
using System.Text.Json;
using Coterie.Contracts.Storage;
using Coterie.Engine.Events;
using Coterie.Engine.Graphs;
using Coterie.Engine.Versions;

namespace Coterie.Tests.Engine;

/// <summary>What makes a stream of appends cheap, each against the plain thing that it stands for.</summary>
public class StreamStructureTests
{
    private readonly Random _random = new(21);

    [Fact]
    public void A_pair_map_agrees_with_a_dictionary()
    {
        PairMap<int> map = new();
        Dictionary<VertexPair, int> expected = [];
        for (int step = 0; step < 50_000; step++)
        {
            VertexPair pair = new(_random.Next(5), 5 + _random.Next(1 + (step / 500)));
            Assert.Equal(expected.TryGetValue(pair, out int value) ? value : null, map.Find(pair));
            if (_random.Next(3) == 0 && expected.Remove(pair))
            {
                map.Remove(pair);
                continue;
            }

            map.GetOrAdd(pair, out bool exists) += step;
            Assert.Equal(expected.ContainsKey(pair), exists);
            expected[pair] = value + step;
        }
    }

    [Fact]
    public void Rows_in_slabs_stay_as_they_were_in_every_version_and_their_waste_is_bounded()
    {
        const int Vertices = 4 * RowSlabs.FewestRows;
        List<(RowMap Map, Dictionary<int, int[]> Rows)> versions = [(RowMap.Empty, [])];
        for (int version = 0; version < 24; version++)
        {
            Dictionary<int, int[]> rows = new(versions[^1].Rows);
            int[] changed = [.. Enumerable.Range(0, Vertices).Where(_ => _random.Next(version % 3 == 2 ? 100 : 2) == 0)];
            foreach (int vertex in changed)
            {
                rows[vertex] = [.. Enumerable.Range(_random.Next(1000), vertex == 7 ? 5000 : _random.Next(100))];
            }

            (int, EditedRow)[] edits = [.. changed.Select(vertex => (vertex, new EditedRow(rows[vertex], rows[vertex].Length, false, 0)))];
            versions.Add((versions[^1].Map.With(Vertices, edits, baseBytes: 0), rows));
        }

        foreach ((RowMap map, Dictionary<int, int[]> rows) in versions.Skip(1))
        {
            Assert.Equal(rows.Keys.Order(), Enumerable.Range(0, Vertices).Where(map.Has));
            Assert.All(rows, row => Assert.True(map[row.Key].Neighbours.SequenceEqual(row.Value)));
            HashSet<int[]> holders = [.. rows.Keys.Select(vertex => map[vertex].Holder)];
            Assert.InRange(holders.Count, 1, Vertices / 4);
            Assert.InRange(map.Bytes, holders.Sum(holder => 4L * holder.Length), 2.1 * rows.Keys.Sum(vertex => map[vertex].Bytes));
        }
    }

    [Fact]
    public void A_record_that_is_packed_in_pieces_unpacks_to_its_plain_json()
    {
        GraphRecordPacker packer = new();
        GraphRecord record = GraphRecord.Empty;
        History history = new(Guid.NewGuid(), [], [new(1, new(Guid.NewGuid(), []), Guid.NewGuid())], [], []);
        GraphFacts facts = JsonSerializer.Deserialize("""{"notes":["\"versions\":[","\"layers\":["]}""", VersionJson.Default.GraphFacts)!;
        for (int number = 1; number < 500; number++)
        {
            StoredVersion version = new(number, DateTimeOffset.UtcNow, facts, number % 7 == 0 ? null : new($"{number}", ""));
            IEnumerable<StoredLayer> most = history.Layers.Where(_ => _random.Next(300) > 0);
            StoredLayer[] layers = number < 140 ? [] : [.. most, new(number, Guid.NewGuid(), 1, 9)];
            record = record.With(history with { Versions = [.. history.Versions, version], Layers = layers }, keptVersions: 150);
            history = record.History!;
            byte[]? packed = packer.TryPack(record);
            Assert.Equal(number >= 128, packed is not null);
            if (packed is not null)
            {
                using StreamReader json = new(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress));
                Assert.Equal(JsonSerializer.Serialize(record, VersionJson.Default.GraphRecord), json.ReadToEnd());
            }
        }
    }
}
