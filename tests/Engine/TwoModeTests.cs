using System.Text;
using Coterie.Algorithms.Measures;

namespace Coterie.Tests.Engine;

public class TwoModeTests(SharedEngine shared) : IClassFixture<SharedEngine>
{
    private const int Groups = 8;

    private readonly CoterieEngine _engine = shared.Engine;

    [Fact]
    public async Task The_side_follows_from_the_name_through_edits_tables_and_imports()
    {
        Graph graph = await ImportAsync("sides", "user,item\n1,1\n");
        Assert.Equal([new("side", AttributeType.Discrete)], graph.Info.Attributes);
        graph = await _engine.EditAsync("sides", new() { AddEdges = [new("user:0", "item:2")], RemoveVertices = ["item:1"] });
        Assert.Equal("item:2 side=item|user:0 side=user|user:1 side=user", await graph.SpellAttributesAsync());

        graph = await _engine.SetAttributesAsync("sides", Files.Stream("user,town\n1,Oslo\n2,Bergen"), new() { KeyColumn = "user" });
        Assert.Equal("item:2 side=item|user:0 side=user|user:1 town=Oslo side=user", await graph.SpellAttributesAsync());
        graph = await _engine.SetAttributesAsync("sides", Files.Stream("vertex,Side,kind\nitem:2,left,toy"), new() { Replace = true });
        Assert.Equal("item:2 kind=toy side=item|user:0 side=user|user:1 side=user", await graph.SpellAttributesAsync());
        Assert.Contains("Left out the file's attribute 'side', since a two-mode graph has its own.", graph.Info.Notes);

        graph = await _engine.ImportAsync("sides", Files.Stream("user,item\n2,2\n"), new() { TwoMode = true, KeepAttributes = true });
        Assert.Equal("item:2 kind=toy side=item|user:2 side=user", await graph.SpellAttributesAsync());
        graph = await _engine.ImportAsync("sides", Files.Stream("item:2 user:2\n"), new() { KeepAttributes = true });
        Assert.Equal("item:2 kind=toy|user:2", await graph.SpellAttributesAsync());
    }

    [Theory]
    [InlineData("user", "item")]
    [InlineData("id", "id2")]
    [InlineData("id_2", "id")]
    [InlineData("é", "z")]
    public async Task The_side_serves_exclusions_descriptions_and_exports_however_its_names_sort(string source, string target)
    {
        Graph graph = await ImportAsync("sorted", $"{source},{target}\n1,1\n2,1\n3,1\n", source, target);
        Assert.Equal(1, (await graph.DetectAsync(new Leiden { ExcludeWhere = $"side = {target}" })).Excluded);
        Assert.Equal(3, (await graph.FindCommunityAsync($"{target}:1", new Auto { ExcludeWhere = $"side = {source}" })).Excluded);

        JobResult described = await graph.DetectAsync(new Leiden { Resolution = 0.5, Describe = true, Exclude = [$"{source}:1"] });
        Assert.Equal(new Dictionary<string, int> { [source] = 2, [target] = 1 }, Assert.Single(described.Communities).Shares!["side"]);
        MemoryStream file = new();
        await graph.ExportAsync(file, "graphml");
        Assert.Contains($">{target}</data>", Encoding.UTF8.GetString(file.ToArray()));
    }

    [Theory, InlineData(300, 300), InlineData(1000, 100)]
    public async Task Planted_groups_with_overlapping_ids_are_found(int users, int items)
    {
        Graph graph = await ImportAsync("planted", Plant(users, items));
        foreach (JobMethod method in new JobMethod[] { new AutoPartition(), new Leiden(), new Louvain() })
        {
            JobResult result = await graph.DetectAsync(method);
            Dictionary<string, int> numbers =
                result.Communities.SelectMany(community => community.Members!).Index().ToDictionary(one => one.Item, one => one.Index);
            SetFamily found = new(result.Communities.Select(community => community.Members!.Select(member => numbers[member])));
            SetFamily planted = new(numbers.GroupBy(vertex => GroupOf(vertex.Key), vertex => vertex.Value));
            Assert.InRange(Agreement.NormalisedMutualInformation(found, planted), 0.98, 1);
        }

        SearchResult ofFirst = await graph.FindCommunityAsync("user:0", new Auto { Side = "user" });
        Assert.InRange(ofFirst.Size, 0.9 * users / Groups, 1.1 * users / Groups);
    }

    [Fact]
    public async Task A_part_of_an_edited_version_gets_what_an_import_of_that_part_does()
    {
        await ImportAsync("edited", Plant(users: 120, items: 80));
        Edge[] added = [new("user:!", "item:~"), new("user:!", "item:3"), new("user:7", "item:~")];
        Graph edited = await _engine.EditAsync("edited", new() { AddEdges = added, RemoveVertices = ["item:0", "user:1"] });
        Job whole = await edited.StartJobAsync(new Leiden { Resolution = 0.2 });
        await whole.WaitAsync();
        string[] excluded = ["item:10", "item:11", "user:12"];
        HashSet<string> part = [.. (await whole.GetResultAsync()).Communities[0].Members!.Except(excluded)];
        Edge[] edges = await edited.ReadEdgesAsync().Where(edge => part.Contains(edge.Source) && part.Contains(edge.Target)).ToArrayAsync();
        await ImportAsync("part", "item,user\n" + string.Concat(edges.Select(edge => $"{edge.Source[5..]},{edge.Target[5..]}\n")));
        Graph imported = await _engine.EditAsync("part", new() { AddVertices = [.. part] });

        JobResult expected = await imported.DetectAsync(new AutoPartition());
        JobResult found = await edited.DetectAsync(new AutoPartition { Within = $"{whole.Id}:0", Exclude = excluded });
        Assert.Equal(expected.Levels, found.Levels);
        Assert.Equal(expected.Communities.Select(community => community.Members), found.Communities.Select(community => community.Members));
    }

    [Fact]
    public async Task A_side_of_a_result_has_its_members_with_their_scores_and_the_figures_of_the_whole()
    {
        // Names that may be so long make pages of 32.
        await using CoterieEngine engine = new(new() { MaxName = 1 << 20 });
        await engine.ImportAsync("g", Files.Stream(Plant(users: 90, items: 40)), new() { TwoMode = true });
        Graph graph = await engine.EditAsync("g", new() { AddVertices = ["user:alone", "item:alone"] });
        JobMethod[] methods = [new Leiden { AllLevels = true, Describe = true }, new Leiden { Runs = 2, MinSize = 2 }, new BigClam()];
        foreach (JobMethod method in methods)
        {
            Job job = await graph.StartJobAsync(method);
            await job.WaitAsync();
            JobResult whole = await job.GetResultAsync();
            foreach (string side in new[] { "user", "item" })
            {
                JobResult limited = await job.GetResultAsync(new() { Side = side });
                IEnumerable<Community> expected = whole.Communities
                    .Select(community => Limit(community, side))
                    .Where(community => community.Size > 0)
                    .OrderByDescending(community => (community.Level, community.Size))
                    .ThenBy(community => community.Members![0], StringComparer.Ordinal);
                Assert.Equal(expected.Select(Show), limited.Communities.Select(Show));
                Assert.Equal(whole.Unassigned.Where(name => name.StartsWith(side, StringComparison.Ordinal)), limited.Unassigned);
                Assert.Equal(whole.Levels, limited.Levels);
            }
        }

        static string Show(Community community) => System.Text.Json.JsonSerializer.Serialize(community);
    }

    private static Community Limit(Community whole, string side)
    {
        int[] kept = [.. Enumerable.Range(0, whole.Size).Where(place => whole.Members![place].StartsWith(side, StringComparison.Ordinal))];
        return whole with
        {
            Size = kept.Length,
            Members = Keep(whole.Members),
            Strengths = Keep(whole.Strengths),
            Confidences = Keep(whole.Confidences),
        };

        T[]? Keep<T>(IReadOnlyList<T>? values) => values is null ? null : Array.ConvertAll(kept, place => values[place]);
    }

    /// <summary>A user and the item of the same id are in different groups, so taking them for one vertex mixes the groups.</summary>
    private static int GroupOf(string vertex) => (int.Parse(vertex[5..], null) + (vertex[0] == 'i' ? 1 : 0)) % Groups;

    /// <summary>Each user draws ten items of its own group and two of any.</summary>
    private static string Plant(int users, int items)
    {
        Random random = new(1);
        ILookup<int, int> ofGroups = Enumerable.Range(0, items).ToLookup(item => GroupOf($"item:{item}"));
        StringBuilder table = new("user,item\n");
        for (int user = 0; user < users; user++)
        {
            int[] drawn = [.. random.GetItems([.. ofGroups[user % Groups]], 10), random.Next(items), random.Next(items)];
            table.AppendJoin("", drawn.Select(item => $"{user},{item}\n"));
        }

        return table.ToString();
    }

    private Task<Graph> ImportAsync(string name, string table, string? source = null, string? target = null) => _engine.ImportAsync(
        name, Files.Stream(table), new() { TwoMode = true, Header = true, SourceColumn = source, TargetColumn = target });
}
