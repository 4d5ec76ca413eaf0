namespace Coterie.Tests.Contract;

/// <summary>Labels, lists, stored bytes and retention.</summary>
public abstract partial class ContractTests
{
    [Fact]
    public async Task Without_keys_the_caller_is_a_nameless_admin() =>
        Assert.Equal("""{"name":null,"role":"admin","graphs":["*"],"maxStored":null,"maxJobs":null}""", Json(await Coterie.GetKeyAsync()));

    [Fact]
    public async Task A_label_can_be_changed_and_removed_and_the_first_request_can_still_be_repeated()
    {
        Graph graph = await ImportKarateAsync();
        Leiden method = new() { Label = "first <b>\n" };
        Job job = await graph.StartJobAsync(method, "key");
        Assert.Equal("first <b>\n", job.Info.Label);
        Assert.Equal("second", (await Coterie.LabelJobAsync(job.Id, "second")).Label);
        Assert.Equal("second", (await job.RefreshAsync()).Label);
        Assert.Null((await Coterie.LabelJobAsync(job.Id, null)).Label);
        JobInfo repeat = (await graph.StartJobAsync(method, "key")).Info;
        Assert.Equal((job.Id, null), (repeat.Id, repeat.Label));

        await FailsAsync(ErrorCodes.InvalidOption, () => Coterie.LabelJobAsync(job.Id, new('x', 201)));
        await FailsAsync(ErrorCodes.InvalidOption, () => graph.StartJobAsync(method with { Label = new('x', 201) }));
        await FailsAsync(ErrorCodes.UnknownJob, () => Coterie.LabelJobAsync("0123456789abcdef", "none"));
    }

    [Fact]
    public async Task Any_version_but_the_latest_can_be_deleted_and_the_others_stay_whole()
    {
        await Coterie.ImportAsync(_name, [new("a", "b")]);
        for (int version = 2; version <= 6; version++)
        {
            await Coterie.EditAsync(_name, new() { AddEdges = [new("a", $"v{version}")] }, $"edit {version}");
        }

        await Coterie.DeleteVersionAsync(_name, 3, "key");
        await Coterie.DeleteVersionAsync(_name, 3, "key");
        await Coterie.DeleteVersionAsync(_name, 1);
        Assert.Equal("2 4 5 6", await ListVersionNumbersAsync());
        Assert.Equal(4, await (await Coterie.GetGraphAsync(_name, 4)).ReadEdgesAsync().CountAsync());
        Assert.Equal(3, (await Coterie.EditAsync(_name, new() { AddEdges = [new("a", "v3")] }, "edit 3")).Info.Version);
        await FailsAsync(ErrorCodes.UnknownVersion, () => Coterie.GetGraphAsync(_name, 3));
        await FailsAsync(ErrorCodes.UnknownVersion, () => Coterie.DeleteVersionAsync(_name, 3));
        await FailsAsync(ErrorCodes.InvalidRequest, () => Coterie.DeleteVersionAsync(_name, 6));
        await FailsAsync(ErrorCodes.UnknownVersion, () => Coterie.DeleteVersionsBeforeAsync(_name, 7));

        await Coterie.DeleteVersionsBeforeAsync(_name, 5);
        Assert.Equal("5 6", await ListVersionNumbersAsync());
    }

    private async Task<string> ListVersionNumbersAsync() =>
        string.Join(' ', (await Coterie.ListVersionsAsync(_name)).Select(graph => graph.Version));
}
