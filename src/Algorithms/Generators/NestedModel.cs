using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Generators;

/// <param name="Sizes">Those of the groups. Its ends are whole numbers for which <see cref="PlantedModel.CanSplit"/> holds.</param>
/// <param name="Mixing">The share of a vertex's edges that leave its group.</param>
/// <param name="RegionMixing">The share that leave its region too.</param>
public sealed record NestedRecipe(int Vertices, PowerLaw Degrees, PowerLaw Sizes, int GroupsPerRegion, double Mixing, double RegionMixing);

/// <summary>
/// A benchmark with hubs, and with small groups inside large regions.
/// <para>Objective: degrees and group sizes follow power laws, and given shares of each vertex's edges leave its group and its region.
/// Any vertex may be in any group, so a hub sends outwards the edges that its group or its region has no room for.</para>
/// <para>Guarantees: the graph is simple, each region is a union of groups, and a vertex's number says nothing of either.</para>
/// <para>Cost: as <see cref="PlantedModel"/>.</para>
/// </summary>
public static class NestedModel
{
    // Pairing gets slow and biased where many vertices want nearly all the others.
    private const double MostShareOfGroup = 0.7;
    private const double MostShareOfRegion = 0.2;

    public static (GeneratedGraph Graph, int[][] Regions) Generate(NestedRecipe recipe, long seed)
    {
        RandomStream random = new(seed, -1);
        int[][] groups = DealOut(recipe, random);
        int[][] regions = [.. groups.Chunk(recipe.GroupsPerRegion).Select(parts => parts.SelectMany(group => group).Order().ToArray())];
        int[] groupOf = LabelsOf(groups, recipe.Vertices);
        int[] regionOf = LabelsOf(regions, recipe.Vertices);

        int[] near = new int[recipe.Vertices];
        int[] middle = new int[recipe.Vertices];
        int[] far = new int[recipe.Vertices];
        for (int vertex = 0; vertex < recipe.Vertices; vertex++)
        {
            int degree = recipe.Degrees.Draw(random);
            int mates = groups[groupOf[vertex]].Length - 1;
            int othersInRegion = regions[regionOf[vertex]].Length - mates - 1;
            near[vertex] = Math.Min(random.Round((1 - recipe.Mixing) * degree), (int)Math.Ceiling(MostShareOfGroup * mates));
            int leaving = regions.Length > 1 ? random.Round(recipe.RegionMixing * degree) : 0;
            middle[vertex] = Math.Clamp(degree - near[vertex] - leaving, 0, (int)(MostShareOfRegion * othersInRegion));
            far[vertex] = regions.Length > 1 ? degree - near[vertex] - middle[vertex] : 0;
        }

        Tier[] tiers =
        [
            .. groups.Select(group => new Tier(group, near, Apart: null)),
            .. regions.Select(region => new Tier(region, middle, groupOf)),
            new([.. Enumerable.Range(0, recipe.Vertices)], far, regionOf),
        ];
        return (GeneratedGraph.Of(recipe.Vertices, Link(tiers, seed)) with { Groups = groups }, regions);
    }

    private static int[][] DealOut(NestedRecipe recipe, RandomStream random)
    {
        int[] sizes = PlantedModel.DrawSizes(recipe.Vertices, recipe.Sizes, random);
        random.Shuffle(sizes);
        int[] vertices = random.Permutation(recipe.Vertices);
        int[][] groups = new int[sizes.Length][];
        int dealt = 0;
        for (int group = 0; group < groups.Length; group++)
        {
            groups[group] = vertices[dealt..(dealt + sizes[group])];
            Array.Sort(groups[group]);
            dealt += sizes[group];
        }

        return groups;
    }

    private static int[] LabelsOf(int[][] sets, int vertices)
    {
        int[] labels = new int[vertices];
        for (int set = 0; set < sets.Length; set++)
        {
            Array.ForEach(sets[set], vertex => labels[vertex] = set);
        }

        return labels;
    }

    private static long[] Link(Tier[] tiers, long seed)
    {
        int[] starts = new int[tiers.Length + 1];
        for (int place = 0; place < tiers.Length; place++)
        {
            Tier tier = tiers[place];
            starts[place + 1] = starts[place] + (int)(tier.Members.Sum(vertex => (long)tier.Stubs[vertex]) / 2);
        }

        long[] edges = LargeArrays.Uninitialized<long>(starts[^1]);
        Parallel.For(0, tiers.Length, place =>
        {
            (int[] members, int[] stubs, int[]? apart) = tiers[place];
            Memory<long> own = edges.AsMemory(starts[place]..starts[place + 1]);
            StubMatching.PairStubs(own, members, vertex => stubs[vertex], new(seed, place), apart);
        });
        return edges;
    }

    /// <summary>Vertices whose stubs are paired among themselves.</summary>
    /// <param name="Apart">If given, no edge joins two vertices of one label.</param>
    private sealed record Tier(int[] Members, int[] Stubs, int[]? Apart);
}
