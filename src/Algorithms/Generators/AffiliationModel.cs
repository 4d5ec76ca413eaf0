namespace Coterie.Algorithms.Generators;

/// <summary>
/// The community-affiliation graph model, AGM (Yang and Leskovec, 2012).
/// <para>Objective: link each pair independently, with probability 1 − (1 − ε) Π (1 − p) over the groups that hold both.</para>
/// <para>Guarantees: exactly that distribution. The edges are made as they are read, and none is kept.</para>
/// <para>Cost: time in proportion to edges and memberships, as it jumps over the pairs that stay apart (Batagelj and
/// Brandes, 2005).</para>
/// </summary>
public static class AffiliationModel
{
    private const int GroupsPart = -1;

    public static long EstimateMemory(int vertices, int groups) => (32L * vertices) + (160L * groups);

    /// <summary>Deals the vertices out evenly, and puts a share of them in a second group too.</summary>
    public static int[][] DrawGroups(int vertices, int groups, double overlap, long seed)
    {
        RandomStream random = new(seed, GroupsPart);
        List<int>[] members = [.. Enumerable.Range(0, groups).Select(_ => new List<int>())];
        int[] places = random.Permutation(vertices);
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            int first = places[vertex] % groups;
            members[first].Add(vertex);
            if (groups > 1 && places[vertex] < Math.Round(overlap * vertices))
            {
                members[(first + 1 + random.Below(groups - 1)) % groups].Add(vertex);
            }
        }

        return Array.ConvertAll(members, group => group.ToArray());
    }

    /// <param name="groups">The members of each are distinct and in rising order.</param>
    public static GeneratedGraph Generate(int vertices, int[][] groups, double[] probabilities, double epsilon, long seed) =>
        new(vertices, Edges(vertices, groups, probabilities, epsilon, seed)) { Groups = groups };

    private static IEnumerable<(int, int)> Edges(int vertices, int[][] groups, double[] probabilities, double epsilon, long seed)
    {
        // Each group waits for its next member's turn, which saves a list of groups for each vertex.
        PriorityQueue<(int Group, int Place), (int Vertex, int Group)> waiting = new();
        for (int group = 0; group < groups.Length; group++)
        {
            Enqueue(group, 0);
        }

        RandomStream random = new(seed);
        List<int> row = [];
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            row.Clear();
            Pick(vertex, vertices, epsilon, random, row);
            while (waiting.TryPeek(out (int Group, int Place) turn, out (int Vertex, int) due) && due.Vertex == vertex)
            {
                int[] members = groups[waiting.Dequeue().Group];
                Pick(turn.Place, members.Length, probabilities[turn.Group], random, row, members);
                Enqueue(turn.Group, turn.Place + 1);
            }

            row.Sort();
            for (int index = 0; index < row.Count; index++)
            {
                if (index == 0 || row[index] != row[index - 1])
                {
                    yield return (vertex, row[index]);
                }
            }
        }

        void Enqueue(int group, int place)
        {
            if (place < groups[group].Length)
            {
                waiting.Enqueue((group, place), (groups[group][place], group));
            }
        }
    }

    /// <summary>Adds each number between the two with this probability, or the member at that place.</summary>
    private static void Pick(int after, int before, double probability, RandomStream random, List<int> row, int[]? members = null)
    {
        // For a tiny probability, 1 − p would round to 1.
        double rate = probability < 1e-8 ? probability : -Math.Log(1 - probability);
        if (rate <= 0)
        {
            return;
        }

        for (double next = after + Jump(); next < before; next += Jump())
        {
            row.Add(members?[(int)next] ?? (int)next);
        }

        // The distance to the next success has a geometric distribution.
        double Jump() => 1 + Math.Floor(-Math.Log(1 - random.NextDouble()) / rate);
    }
}
