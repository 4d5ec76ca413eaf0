using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;

namespace Coterie.Tests.Engine;

public class PackedTypeTests
{
    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(PackedRowPlace.MostBlocks, (1 << 15) - 1, (1 << 27) - 1)]
    public void A_packed_place_gives_back_its_parts(int block, int start, int length)
    {
        PackedRowPlace place = PackedRowPlace.Of(block, start, length);
        Assert.Equal((block, start, length, false), (place.Block, place.Start, place.Length, place.IsEmpty));
    }

    [Fact]
    public void A_strength_code_gives_the_edited_degree_or_else_the_stored_one()
    {
        Assert.Equal(1000, default(StrengthCode).DegreeOr(1000));
        Assert.All(Enumerable.Range(0, 254), degree => Assert.Equal(degree, StrengthCode.Of(degree, hasWeights: false).DegreeOr(1000)));
        Assert.False(StrengthCode.Of(254, hasWeights: false).GivesDegree);
        Assert.False(StrengthCode.Of(1, hasWeights: true).GivesDegree);
    }

    [Fact]
    public void A_page_ranks_its_vertices_until_it_is_full()
    {
        Random random = new(1);
        PageMembership page = default;
        HashSet<int> added = [];
        int[] vertices = [.. Enumerable.Range(512, 256)];
        while (added.Count < vertices.Length)
        {
            int next = vertices[random.Next(vertices.Length)];
            page.Add(next);
            added.Add(next);
            int before = 0;
            foreach (int vertex in vertices)
            {
                Assert.Equal((added.Contains(vertex), before), (page.Has(vertex), page.CountBefore(vertex)));
                before += added.Contains(vertex) ? 1 : 0;
            }
        }
    }
}
