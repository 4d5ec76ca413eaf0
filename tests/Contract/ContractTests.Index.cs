namespace Coterie.Tests.Contract;

/// <summary>The part about the community index.</summary>
public abstract partial class ContractTests
{
    [Fact]
    public async Task A_graph_without_an_index_gets_one_as_a_new_version()
    {
        Graph bare = await Coterie.ImportAsync(_name, Files.Stream("a b\nb c\nc a\nc x\nx y\ny z\nz x"), new() { NoIndex = true });
        Assert.Equal(new IndexStatus(IndexState.None, null, null, 0), await bare.GetIndexStatusAsync());

        Graph indexed = await Coterie.IndexAsync(_name, "key");
        Assert.Equal((2, true, false), (indexed.Info.Version, indexed.Info.Indexed, bare.Info.Indexed));
        Assert.Equal(2, (await Coterie.IndexAsync(_name, "key")).Info.Version);
        SearchResult found = await indexed.FindCommunityAsync("a", new Auto { Scale = 0 });
        AutoDetails details = (AutoDetails)found.Details;
        Assert.Equal(["a", "b", "c"], found.Members);
        Assert.Equal((0, "given", true), (details.Scale, details.Weights, details.Indexed));
        Assert.Equal([new(0, 3, 1.0 / 7), new SearchScale(1, 6, null)], details.Scales);
        Assert.False(((AutoDetails)(await bare.FindCommunityAsync("a")).Details).Indexed);
        await Eventually.HoldsAsync(
            async () => await indexed.GetIndexStatusAsync() == new IndexStatus(IndexState.Ready, 2, null, 1), "the index is stored");
        await FailsAsync(ErrorCodes.UnknownGraph, () => Coterie.IndexAsync("never-imported"));
    }
}
