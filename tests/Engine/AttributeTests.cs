using Coterie.Client.Http;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;

namespace Coterie.Tests.Engine;

public class AttributeTests(SharedEngine shared) : IClassFixture<SharedEngine>
{
    private readonly CoterieEngine _engine = shared.Engine;

    [Fact]
    public async Task A_table_adds_to_the_files_attributes_once_and_earlier_versions_stay_as_they_were()
    {
        const string Table = "name,Team,age\nb,blue,40\nc,,50";
        Graph first = await _engine.ImportTextAsync("g", "graph { a [team=red, town=Oslo]; a -- b -- c }");
        Graph second = await _engine.SetAttributesAsync(
            "g", Files.Stream(Table), idempotencyKey: "k", precondition: Precondition.IsLatest(first.Info));
        Assert.Equal(2, (await _engine.SetAttributesAsync("g", Files.Stream(Table), idempotencyKey: "k")).Info.Version);
        Assert.Equal(
            [new("town", AttributeType.Discrete), new("Team", AttributeType.Discrete), new("age", AttributeType.Numeric)],
            second.Info.Attributes);
        Assert.Equal("a town=Oslo|b Team=blue age=40|c age=50", await SpellAsync(second));
        Assert.Equal("a team=red town=Oslo|b|c", await SpellAsync(first));
        Assert.Equal(
            "a|b|c x=y", await SpellAsync(await _engine.SetAttributesAsync("g", Files.Stream("id,x\nc,y"), new() { Replace = true })));
        Assert.Equal("a|b", await SpellAsync(await _engine.ImportTextAsync("g", "a b")));

        Assert.Equal(ErrorCodes.KeyReused, await RefusalAsync(() => _engine.ImportAsync("g", Files.Stream(Table), idempotencyKey: "k")));
        Assert.Equal(ErrorCodes.GraphChanged,
            await RefusalAsync(() =>
                _engine.SetAttributesAsync("g", Files.Stream(Table), precondition: Precondition.IsLatest(first.Info))));
        Assert.Equal(ErrorCodes.UnknownGraph, await RefusalAsync(() => _engine.SetAttributesAsync("none", Files.Stream(Table))));
        Assert.Equal(ErrorCodes.InvalidFile, await RefusalAsync(() => _engine.SetAttributesAsync("g", Files.Stream("id,x\nz,y"))));

        static async Task<string> RefusalAsync(Func<Task> call) => (await Assert.ThrowsAsync<CoterieException>(call)).Code;
    }

    [Fact]
    public async Task Every_method_describes_the_level_that_it_shows()
    {
        Graph graph = await _engine.ImportTextAsync("t", "a b\nb c\na c\nd e\ne f\nd f\nc d\nz z");
        foreach (OptionSet method in MethodCatalog.Jobs.All)
        {
            JobResult result = await graph.DetectAsync((JobMethod)method.Create() with { Describe = true });
            Assert.All(
                result.Communities,
                community => Assert.Contains(community.Central![0], community.Members!.Where(community.Name!.Contains)));
        }

        Job job = await graph.StartJobAsync(new GreedyModularity { Describe = true, Level = 1 });
        await job.WaitAsync();
        Assert.All((await job.GetResultAsync()).Communities, community => Assert.NotNull(community.Name));
        Assert.All((await job.GetResultAsync(new() { Level = 2 })).Communities, community => Assert.Null(community.Name));
    }

    [Fact]
    public async Task Known_graphs_get_the_descriptions_that_their_readers_expect()
    {
        IReadOnlyList<Community> books = await DescribeAsync(await ImportAsync("polbooks.gml"), new AutoPartition());
        Assert.Equal(
            ["value = c (%): c", "value = l (%): l"],
            books.Take(2).Select(book => $"{string.Concat(book.Name!.Where(sign => !char.IsDigit(sign)))}: {book.Keys!["value"]}").Order());
        Assert.Equal(
            ["1", "34"], (await DescribeAsync(await ImportAsync("karate.gml"), new ComTector())).Select(faction => faction.Name).Order());
        IEnumerable<string?> authors =
            (await DescribeAsync(await ImportAsync("netscience.gml"), new Leiden())).Take(10).Select(community => community.Name);
        Assert.Superset(new HashSet<string?> { "BARABASI, A", "NEWMAN, M" }, authors.ToHashSet());

        await using FileStream table = File.OpenRead(Files.Shared("data/graphs/twitch-PTBR_target.csv"));
        Graph twitch = await _engine.SetAttributesAsync((await ImportAsync("twitch-PTBR_edges.csv")).Info.Name, table);
        Dictionary<string, double> days =
            File.ReadLines(table.Name)
                .Skip(1)
                .Select(line => line.Split(','))
                .ToDictionary(row => row[5], row => double.Parse(row[1], null));
        IReadOnlyList<Community> streamers = await DescribeAsync(twitch, new Leiden());
        Assert.Contains(streamers, community => community.Keys!.ContainsKey("days"));
        foreach (Community community in streamers)
        {
            double central = community.Central!.Average(name => days[name]);
            double mean = community.Members!.Average(name => days[name]);
            Assert.Equal(
                Math.Abs(central - mean) < new Leiden().MaxDeviation * mean ? central : null,
                (double?)community.Keys!.GetValueOrDefault("days"));
        }

        static async Task<IReadOnlyList<Community>> DescribeAsync(Graph graph, JobMethod method) =>
            (await graph.DetectAsync(method with { Describe = true })).Communities;
    }

    private static Task<string> SpellAsync(Graph graph) => graph.SpellAttributesAsync();

    private async Task<Graph> ImportAsync(string file)
    {
        await using FileStream content = File.OpenRead(Files.Shared("data/graphs/" + file));
        return await _engine.ImportAsync(file, content);
    }
}
