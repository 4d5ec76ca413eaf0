using System.Buffers;
using System.Runtime.InteropServices;
using Coterie.Engine.Columns;
using Coterie.Engine.Sharding;

namespace Coterie.Tests.Engine;

public class ShardingTests
{
    [Fact]
    public void A_packed_row_gives_back_its_neighbours_weights_and_name()
    {
        Random random = new(3);
        for (int run = 0; run < 3000; run++)
        {
            int highest = (int)Math.Min(int.MaxValue, 1L << random.Next(32));
            int[] neighbours = [.. Enumerable.Range(0, random.Next(40)).Select(_ => random.Next(highest)).Distinct().Order()];
            double[] weights = run % 2 == 0 ? [] : Array.ConvertAll(neighbours, _ => random.NextDouble());
            byte[] name = random.GetItems<byte>([0, 97, 255], random.Next(4));
            byte[] plain = [.. MemoryMarshal.AsBytes(neighbours.AsSpan()), .. MemoryMarshal.AsBytes(weights.AsSpan())];
            ArrayBufferWriter<byte> packed = new();
            PackedRow.Write(packed, neighbours, weights, name);

            PackedRow row = new(packed.WrittenSpan, weighted: run % 2 == 1);
            byte[] unpacked = new byte[row.PlainLength];
            row.Unpack(unpacked);
            Assert.Equal(plain, unpacked);
            Assert.Equal(name, row.Name.ToArray());
            Assert.InRange(packed.WrittenCount, 1, plain.Length + name.Length + PackedRow.MostOverhead);
        }
    }

    [Fact]
    public void A_table_of_strengths_keeps_degrees_of_any_size()
    {
        int[] degrees = [0, 1, 255, 65_534, 65_535, 65_536, 24_000_000];
        StrengthTable table = new(degrees.Length, weighted: false);
        foreach ((int vertex, int degree) in degrees.Index())
        {
            table[vertex] = degree;
        }

        Coterie.Algorithms.Teamwork.Bundle stored = new();
        table.Save(stored);
        Assert.Equal(degrees, degrees.Select((_, vertex) => (int)StrengthTable.Load(stored)[vertex]));
    }

    [Fact]
    public void Shards_are_dealt_out_evenly_and_only_the_share_of_a_silo_that_comes_or_goes_moves()
    {
        int[] blocks = [.. Enumerable.Range(0, 2001)];
        Column column = new(new(new Guid(7, 0, 0, new byte[8]), ShardMap.ColumnName), blocks.Length, 0, blocks);
        ShardMap map = new(column, blocks[1..], blocks, new(blocks.Length, weighted: false));
        string?[] three = Owners("a:1@1", "b:1@1", "c:1@1");
        string?[] four = Owners("a:1@1", "b:1@1", "c:1@1", "d:1@1");

        Assert.Null(four[0]);
        Assert.All(four[1..].CountBy(owner => owner!), share => Assert.InRange(share.Value, 430, 570));
        Assert.All(three.Zip(four), owners => Assert.Contains(owners.Second, new[] { owners.First, "d:1@1" }));
        Assert.Equal(four, Owners("a:1@1", "b:1@1", "c:1@1", "d:1@2").Select(owner => owner?.Replace("@2", "@1")));

        string?[] Owners(params string[] silos) => Array.ConvertAll(blocks, new ShardOwners(map, silos, silos[0]).OwnerOf);
    }
}
