using Coterie.Algorithms.Local.Growth;

namespace Coterie.Tests.Algorithms;

public class QuasiCliqueTests
{
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.25)]
    [InlineData(0.34)]
    [InlineData(0.49)]
    [InlineData(0.5)]
    [InlineData(0.6)]
    [InlineData(0.75)]
    [InlineData(0.9)]
    public async Task The_exact_method_agrees_with_brute_force_and_its_bound_holds_at_any_effort(double alpha)
    {
        int improved = 0;
        for (int trial = 0; trial < 250; trial++)
        {
            Random random = new(trial + (int)(1000 * alpha));
            PlainGraph graph = PlainGraph.Random(random, random.Next(6, 15));
            StrictView view = new(graph);
            int[] valid = ValidSets(graph, (decimal)alpha);
            for (int search = 0; search < 6; search++)
            {
                int[] seeds = [.. Enumerable.Range(0, 1 + (search / 2)).Select(_ => random.Next(graph.Count)).Distinct()];
                int wanted = seeds.Sum(seed => 1 << seed);
                int largest = valid.Where(set => (set & wanted) == wanted).Select(int.PopCount).DefaultIfEmpty().Max();
                Found<SearchDetails> found = await view.SearchAsync(new QuasiClique { Alpha = alpha }, seeds);
                Assert.Equal((largest, largest > 0 ? Ending.Complete : Ending.NotFound), (found.Members.Length, found.Ending));
                Assert.Equivalent(new { UpperBound = (long)largest, Optimal = largest > 0 }, found.Figures);
                Assert.True(largest == 0 || graph.IsQuasiClique(found.Members, (decimal)alpha));

                Found<SearchDetails> hurried = await view.SearchAsync(
                    new QuasiClique { Alpha = alpha, Effort = random.NextInt64(1, view.EffortSpent) }, seeds);
                ExactQuasiCliqueDetails details = (ExactQuasiCliqueDetails)hurried.Figures;
                Assert.True(details.UpperBound >= largest && (!details.Optimal || hurried.Members.Length == largest));
                improved += (await view.SearchAsync(new Rnn { Alpha = alpha }, seeds)).Members.Length < largest ? 1 : 0;
            }
        }

        Assert.True(improved > 0, "The graphs are too easy to need more than rnn.");
    }

    /// <summary>
    /// Each of many leaves hangs on several vertices of a small core, so it passes for a candidate,
    /// and leaves with the same hubs are alike. Brute force can therefore try every count of each kind.
    /// </summary>
    [Theory, InlineData(0.45), InlineData(0.5)]
    public async Task The_exact_method_agrees_with_brute_force_where_candidates_far_outnumber_places(double alpha)
    {
        const int Core = 7;
        const int Kinds = 2;
        const int LeavesOfAKind = 150;
        int proved = 0;
        for (int trial = 0; trial < 20; trial++)
        {
            Random random = new(trial);
            PlainGraph graph = PlainGraph.Random(random, Core);
            for (int kind = 0; kind < Kinds; kind++)
            {
                int[] hubs = random.GetItems([.. Enumerable.Range(0, Core)], 6);
                foreach (int leaf in Enumerable.Range(graph.Count, LeavesOfAKind))
                {
                    graph.AddVertex(leaf);
                    Array.ForEach(hubs, hub => graph.AddEdge(hub, leaf, 1));
                }
            }

            int seed = random.Next(Core);
            int largest = Enumerable.Range(0, 1 << Core).Where(core => (core >> seed & 1) == 1).Max(LargestWith);
            QuasiClique method = new() { Alpha = alpha, Effort = 2_000_000 };
            Found<SearchDetails> found = await new StrictView(graph).SearchAsync(method, seed);
            Assert.True(graph.IsQuasiClique(found.Members, (decimal)alpha));
            Assert.InRange(largest, found.Members.Length, ((ExactQuasiCliqueDetails)found.Figures).UpperBound);
            proved += found.Ending == Ending.Complete ? 1 : 0;

            int LargestWith(int core)
            {
                int[] inner = [.. Enumerable.Range(0, Core).Where(vertex => (core >> vertex & 1) == 1)];
                int room = Math.Max(0, (int)Math.Ceiling(inner.Length / alpha) - inner.Length);
                IEnumerable<int[]> sets =
                    from first in Enumerable.Range(0, room + 1)
                    from second in Enumerable.Range(0, room + 1 - first)
                    select (int[])[.. Enumerable.Range(Core, first), .. Enumerable.Range(Core + LeavesOfAKind, second), .. inner];
                return sets.Where(set => graph.IsQuasiClique(set, (decimal)alpha)).Select(set => set.Length).DefaultIfEmpty().Max();
            }
        }

        Assert.InRange(proved, 10, 20);
    }

    [Fact]
    public async Task Every_independently_computed_optimum_is_found_and_proved()
    {
        foreach (IGrouping<string, string[]> rows in Files.SharedTable("expected/largest-quasi-cliques.tsv")
            .GroupBy(row => row[0]))
        {
            PlainGraph graph = PlainGraph.Public(rows.Key);
            StrictView view = new(graph);
            foreach (string[] row in rows)
            {
                decimal alpha = decimal.Parse(row[1], provider: null);
                Found<SearchDetails> found = await view.SearchAsync(new QuasiClique { Alpha = (double)alpha }, graph[row[2]]);
                Assert.Equal(
                    (row[0], row[2], row[3], Ending.Complete), (row[0], row[2], $"{found.Members.Length}", found.Ending));
                Assert.True(graph.IsQuasiClique(found.Members, alpha));
            }
        }
    }

    [Fact]
    public async Task A_hard_seed_gets_a_valid_set_no_smaller_than_rnn_and_no_claim_of_proof()
    {
        PlainGraph graph = PlainGraph.Planted(300, 300, inside: 30, outside: 0);
        StrictView view = new(graph);
        int heuristic = (await view.SearchAsync(new Rnn(), 0)).Members.Length;
        Found<SearchDetails> found = await view.SearchAsync(new QuasiClique { Effort = 20_000_000 }, 0);
        ExactQuasiCliqueDetails details = (ExactQuasiCliqueDetails)found.Figures;
        Assert.Equal(
            (Ending.LimitReached, false, true), (found.Ending, details.Optimal, graph.IsQuasiClique(found.Members, 0.5m)));
        Assert.InRange(found.Members.Length, heuristic, details.UpperBound - 1);
        Assert.InRange(details.UpperBound, 0, details.B2 - 1);
    }

    /// <summary>Every subset that is a quasi-clique, as a mask.</summary>
    private static int[] ValidSets(PlainGraph graph, decimal alpha)
    {
        int[] rows = [.. graph.Rows.Select(row => row.Keys.Sum(other => 1 << other))];
        int[] tooFew = [.. Enumerable.Range(0, graph.Count + 1).Select(size => size == 1 ? -1 : (int)(alpha * (size - 1)))];
        return [.. Enumerable.Range(1, (1 << graph.Count) - 1).Where(IsValid)];

        bool IsValid(int set)
        {
            int reached = set & -set;
            for (int step = 0; step < rows.Length * rows.Length; step++)
            {
                int vertex = step % rows.Length;
                if ((set >> vertex & 1) == 1 && int.PopCount(rows[vertex] & set) <= tooFew[int.PopCount(set)])
                {
                    return false;
                }

                reached |= (reached >> vertex & 1) == 1 ? rows[vertex] & set : 0;
            }

            return reached == set;
        }
    }
}
