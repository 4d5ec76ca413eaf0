namespace Coterie.Tests.Engine;

public class KeptAttributeTests(SharedEngine shared) : IClassFixture<SharedEngine>
{
    private static readonly ReadingOptions Keeping = new() { KeepAttributes = true };

    private readonly CoterieEngine _engine = shared.Engine;

    [Fact]
    public async Task The_new_file_wins_by_column_and_the_other_columns_follow_the_names()
    {
        await _engine.ImportTextAsync("columns", "graph { a [team=red, town=Oslo]; b [team=red]; c [town=Bergen]; a -- b -- c }");
        Graph graph = await _engine.ImportAsync("columns", Files.Stream("graph { d [Team=blue]; a -- b -- d }"), Keeping);
        Assert.Equal("a town=Oslo|b|d Team=blue", await graph.SpellAttributesAsync());
        Assert.Contains(
            "Kept the attributes of 1 vertex from version 1; lost those of 1 vertex that the file does not have.", graph.Info.Notes);
    }

    [Fact]
    public async Task With_nothing_to_keep_it_only_says_so()
    {
        Assert.EndsWith("nothing to keep: there was no graph of this name.", await NoteAsync("a b"));
        Assert.EndsWith("nothing to keep: version 1 has no attributes of its own.", await NoteAsync("graph { a [team=red]; a -- b }"));
        Assert.EndsWith("the file has every attribute of version 2 itself.", await NoteAsync("graph { b [team=blue]; a -- b }"));

        async Task<string> NoteAsync(string text) => Assert.Single(
            (await _engine.ImportAsync("nothing", Files.Stream(text), Keeping)).Info.Notes, note => note.Contains("--keep-attributes"));
    }

    [Theory, InlineData(0), InlineData(1 << 26)]
    public async Task Every_vertex_gets_what_its_namesake_has_after_edits_also_past_the_cache(long cacheSize)
    {
        await using CoterieEngine engine = new(new() { CacheSize = cacheSize });
        Random random = new(1);
        string[] names = [.. Enumerable.Range(0, 15_000).Select(number => (number % 3) switch { 0 => "", 1 => "0", _ => "é" } + number)];
        await engine.ImportTextAsync("g", Edges());
        await engine.EditAsync("g", new() { AddVertices = Some(0.1) });
        string table = "id,tag\n" + string.Concat(Some(0.7).Select(name => $"{name},of {name}\n"));
        await engine.SetAttributesAsync("g", Files.Stream(table), new() { KeyColumn = "id", Separator = "comma" });
        Graph before = await engine.EditAsync("g", new() { RemoveVertices = Some(0.1), AddVertices = Some(0.1) });
        HashSet<string> tagged = [.. await TaggedAsync(before)];

        Graph after = await engine.ImportAsync("g", Files.Stream(Edges()), Keeping);
        string[] expected = await after.ReadVerticesAsync().Where(tagged.Contains).ToArrayAsync();
        Assert.Equal(expected, await TaggedAsync(after));
        string counts = $"of {expected.Length:N0} vertices from version 4; lost those of {tagged.Count - expected.Length:N0} vertices";
        Assert.Contains(after.Info.Notes, note => note.Contains(counts));

        string[] Some(double share) => Array.FindAll(names, _ => random.NextDouble() < share);

        string Edges() => string.Concat(Some(0.8).Select(name => $"{name} hub\n"));

        static ValueTask<string[]> TaggedAsync(Graph graph) => graph.ReadAttributesAsync()
            .Where(vertex => Equals(vertex.Values.GetValueOrDefault("tag"), $"of {vertex.Vertex}"))
            .Select(vertex => vertex.Vertex)
            .ToArrayAsync();
    }

    [Fact]
    public async Task Old_and_new_attributes_together_are_held_to_the_limit()
    {
        await using CoterieEngine engine = new(new() { MaxAttributes = 2000 });
        string text = new('x', 1200);
        await engine.ImportTextAsync("g", $"graph {{ a [one={text}]; a -- b }}");
        CoterieException refusal = await Assert.ThrowsAsync<CoterieException>(
            () => engine.ImportAsync("g", Files.Stream($"graph {{ a [two={text}]; a -- b }}"), Keeping));
        Assert.Equal(ErrorCodes.LimitExceeded, refusal.Code);
        Assert.EndsWith("import without --keep-attributes.", refusal.Message);
        Assert.Equal(1, (await engine.GetGraphAsync("g")).Info.Version);
    }
}
