namespace Coterie.Tests.Contract;

/// <summary>The part about tables of events.</summary>
public abstract partial class ContractTests
{
    [Fact]
    public async Task A_graph_shows_how_it_was_read_and_reads_appends_so()
    {
        const string Header = "time,payer,payee,amount,type\n";
        const string More = Header + "2026-03-04,b,a,5,wire\n2026-03-04,a,x,1,card\n";
        ReadingOptions options = new() { WeightColumn = "amount", Where = "type = wire", TimeColumn = "time", Window = "3d" };
        Graph first = await Coterie.ImportAsync(_name, Files.Stream(Header + "2026-03-01,b,c,1,wire\n2026-03-02,a,b,9500,wire"), options);
        Assert.Equal(options with { SourceColumn = "payer", TargetColumn = "payee" }, first.Info.Reading);

        Graph second = await Coterie.AppendAsync(_name, Files.Stream(More), null, null, "key", Precondition.IsLatest(first.Info));
        Assert.Equal([new Edge("a", "b", 9505)], await second.ReadEdgesAsync().ToArrayAsync());
        Assert.Equal((2, first.Info.Reading), (second.Info.Version, second.Info.Reading));
        Assert.Equal(new DateTimeOffset(2026, 3, 4, 0, 0, 0, TimeSpan.Zero), second.Info.NewestTime);
        Assert.Equal(2, (await Coterie.AppendAsync(_name, Files.Stream(More), idempotencyKey: "key")).Info.Version);
        Precondition stale = Precondition.IsLatest(first.Info);
        await FailsAsync(ErrorCodes.GraphChanged, () => Coterie.AppendAsync(_name, Files.Stream(More), precondition: stale));
        await FailsAsync(ErrorCodes.InvalidFile, () => Coterie.AppendAsync(_name, Files.Stream(Header + "soon,a,b,1,wire")));
        await FailsAsync(ErrorCodes.UnknownGraph, () => Coterie.AppendAsync("never-imported", Files.Stream(More)));

        Graph third = await Coterie.EditAsync(_name, new() { IncreaseEdges = [new("a", "b", 0.5)] });
        Assert.Equal([new Edge("a", "b", 9505.5)], await third.ReadEdgesAsync().ToArrayAsync());
        Assert.Equal((3, second.Info.NewestTime), (third.Info.Version, third.Info.NewestTime));
    }
}
