using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Pictures;

namespace Coterie.Tests.Algorithms;

public class PictureTests
{
    [Fact]
    public async Task An_excerpt_has_its_seed_the_closest_fringe_and_every_edge_at_a_member()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            Random random = new(seed);
            PlainGraph graph = PlainGraph.Random(random, random.Next(1, 40), weighted: seed % 2 == 0);
            int[] set = [.. graph.Vertices.Where(vertex => vertex == 0 || random.Next(2) == 0)];
            int limit = random.Next(1, 20);
            int fringe = random.Next(6);
            Excerpt excerpt = await Excerpt.CutAsync(new StrictView(graph), set, [set[^1]], limit, fringe);
            int[] members = excerpt.Vertices[..excerpt.Members];
            Assert.Equal(Math.Min(limit, set.Length), members.Intersect(set).Count());
            Assert.Contains(set[^1], members);

            int[] links = [.. graph.Vertices.Except(set).Select(Links).Where(count => count > 0).OrderDescending()];
            Assert.Equal(links.Take(fringe), excerpt.Vertices[excerpt.Members..].Select(Links));
            Assert.Equal(links.Length > fringe, excerpt.MoreFringe);
            Assert.Equal(
                graph.Edges.Where(edge => IsShown([edge.Source, edge.Target])),
                excerpt.Edges.Select(edge => (A: excerpt.Vertices[edge.Source], B: excerpt.Vertices[edge.Target], edge.Weight))
                    .Select(edge => (Math.Min(edge.A, edge.B), Math.Max(edge.A, edge.B), edge.Weight)).Order());

            bool IsShown(int[] ends) => ends.All(excerpt.Vertices.Contains) && ends.Any(members.Contains);

            int Links(int outsider) => graph.LinksInto(outsider, members);
        }
    }

    [Fact]
    public async Task Thinning_counts_what_it_drops_and_leaves_no_vertex_adrift()
    {
        PlainGraph graph = PlainGraph.Planted(1000, 100, inside: 30, outside: 0);
        Enumerable.Range(0, 300).ToList().ForEach(leaf => graph.AddEdge(graph.AddVertex($"leaf{leaf}"), leaf, 1));
        Excerpt excerpt = await Excerpt.CutAsync(new StrictView(graph), null, [], 2000, 0);
        Assert.Equal(
            (Excerpt.MostEdges, graph.Edges.Count()), (excerpt.Edges.Length, excerpt.Edges.Length + excerpt.EdgesLeftOut));
        Assert.Equal(graph.Count, excerpt.Edges.SelectMany(edge => new[] { edge.Source, edge.Target }).Distinct().Count());
    }

    [Fact]
    public async Task An_atlas_of_a_small_graph_counts_edges_and_shared_vertices_exactly()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            Random random = new(seed);
            PlainGraph graph = PlainGraph.Random(random, 30);
            IEnumerable<Group> groups = Enumerable.Range(0, 4)
                .Select(first => new Group([.. graph.Vertices.Where(v => v == first || random.Next(4) == 0)]));
            CommunityList list = Cover.Of(graph.Count, groups).At(0);
            CommunityGraph overview = await CommunityGraph.SurveyAsync(new StrictView(graph).Reopen, list, list.Count);
            IEnumerable<CommunityConnection> expected =
                from a in Enumerable.Range(0, 4)
                from b in Enumerable.Range(a + 1, 3 - a)
                let first = list[a].ToArray()
                let second = list[b].ToArray()
                let edges = first.Except(second).Sum(vertex => second.Except(first).Count(graph.Rows[vertex].ContainsKey))
                select new CommunityConnection(a, b, edges, first.Intersect(second).Count());
            Assert.Equal(expected.Where(link => link.Edges + link.Shared > 0).ToHashSet(), overview.Links.ToHashSet());
            Assert.False(overview.Estimated);
        }
    }

    [Fact]
    public void A_crown_starts_from_the_clusters_below_its_joins()
    {
        Dendrogram whole =
            new([new(0, 3), new(1, 2), new(5, 4), new(6, 7)], [new(5, 0, 0), default, default, default, default], 0);
        TruncatedDendrogram top = TruncatedDendrogram.Of(whole, 2);
        Assert.Equal(2, top.FirstLevel);
        Assert.Equal([(4, 1), (0, 2), (1, 2)], top.Leaves);
        Assert.Equal([new(1, 0), new(2, 3)], top.Joins);
    }
}
