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
        Precondition stale = Precondition.IsLatest((await Coterie.ImportAsync(_name, [new("a", "b")])).Info);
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
        await FailsAsync(ErrorCodes.GraphChanged, () => Coterie.DeleteVersionAsync(_name, 4, precondition: stale));
        await FailsAsync(ErrorCodes.GraphChanged, () => Coterie.DeleteVersionsBeforeAsync(_name, 4, stale));
        await FailsAsync(ErrorCodes.GraphChanged, () => Coterie.SetRetentionAsync(_name, new() { KeepVersions = 1 }, stale));

        await Coterie.DeleteVersionsBeforeAsync(_name, 5);
        Assert.Equal("5 6", await ListVersionNumbersAsync());
    }

    [Fact]
    public async Task Retention_drops_versions_at_once_and_with_each_write_and_the_stored_bytes_follow()
    {
        long one = (await ImportKarateAsync()).Info.StoredBytes;
        await ImportKarateAsync();
        Assert.Equal(3 * one, (await ImportKarateAsync()).Info.StoredBytes);
        Assert.Equal(new Retention(), await Coterie.GetRetentionAsync(_name));

        Retention rules = new() { KeepVersions = 2, KeepResultsFor = TimeSpan.FromDays(30) };
        await Coterie.SetRetentionAsync(_name, rules);
        Assert.Equal((rules, "2 3"), (await Coterie.GetRetentionAsync(_name), await ListVersionNumbersAsync()));
        Assert.Equal(2 * one, (await ImportKarateAsync()).Info.StoredBytes);
        Assert.Equal([one, 2 * one], (await Coterie.ListVersionsAsync(_name)).Select(version => version.StoredBytes));
        await FailsAsync(ErrorCodes.InvalidOption, () => Coterie.SetRetentionAsync(_name, new() { KeepVersions = 0 }));
        await FailsAsync(ErrorCodes.UnknownGraph, () => Coterie.SetRetentionAsync(_name + "x", rules));
    }

    [Fact]
    public async Task Graphs_come_in_pages_by_name()
    {
        foreach (string suffix in new[] { "c", "a", "d", "b" })
        {
            await Coterie.ImportAsync(_name + suffix, [new("a", "b")]);
        }

        GraphFilter filter = new() { Name = _name + "*", Limit = 2 };
        ListPage<GraphInfo> first = await Coterie.FindGraphsAsync(filter);
        await Coterie.DeleteGraphAsync(_name + "b");
        ListPage<GraphInfo> second = await Coterie.FindGraphsAsync(filter with { After = first.Next });
        Assert.Equal("abcd", string.Concat(first.Items.Concat(second.Items).Select(graph => graph.Name[^1])));
        Assert.Null(second.Next);
        Assert.Equal(Json((await Coterie.GetGraphAsync(_name + "c")).Info), Json(second.Items[0]));
        Assert.Equal(3, (await Coterie.FindGraphsAsync(filter with { Limit = int.MaxValue })).Items.Length);
        await FailsAsync(ErrorCodes.InvalidOption, () => Coterie.FindGraphsAsync(new() { Limit = 0 }));
    }

    [Fact]
    public async Task Jobs_are_filtered_paged_and_deleted_many_at_once()
    {
        Graph graph = await ImportKarateAsync();
        List<JobInfo> jobs = [];
        foreach (string label in new[] { "x", "y", "x", "x" })
        {
            jobs.Add(await (await graph.StartJobAsync(new Louvain { Label = label, KeepFor = TimeSpan.FromHours(1.5) })).WaitAsync());
        }

        JobFilter filter = new() { Graph = _name, Label = "x", State = "succeeded", NewestFirst = true, Limit = 2 };
        ListPage<JobInfo> first = await Coterie.FindJobsAsync(filter);
        Assert.Equal(Json(new[] { jobs[3], jobs[2] }), Json(first.Items));
        Assert.Equal((TimeSpan.FromHours(1.5), true), (first.Items[0].Options.KeepFor, first.Items[0].StoredBytes > 0));
        await Coterie.DeleteJobAsync(jobs[2].Id);
        ListPage<JobInfo> second = await Coterie.FindJobsAsync(filter with { After = first.Next });
        Assert.Equal((jobs[0].Id, null), (Assert.Single(second.Items).Id, second.Next));
        Assert.Empty((await Coterie.FindJobsAsync(new() { Graph = _name, OlderThan = TimeSpan.FromDays(1) })).Items);
        await FailsAsync(ErrorCodes.InvalidOption, () => Coterie.FindJobsAsync(new() { After = jobs[0].Id }));

        await FailsAsync(ErrorCodes.InvalidRequest, () => Coterie.DeleteJobsAsync(new()));
        Assert.Equal(2, await Coterie.DeleteJobsAsync(new() { Graph = _name, Label = "x" }));
        Assert.Equal(jobs[1].Id, Assert.Single(await Coterie.ListJobsAsync(), job => job.Graph == _name).Id);
        Assert.InRange(Assert.Single(await Coterie.GetUsageAsync()).StoredBytes, graph.Info.StoredBytes + jobs[1].StoredBytes, 1 << 30);
    }

    [Fact]
    public async Task A_job_fails_at_its_time_limit()
    {
        Leiden endless = new() { Iterations = 1_000_000, TimeLimit = TimeSpan.FromMilliseconds(50) };
        JobInfo ended = await (await (await ImportKarateAsync()).StartJobAsync(endless)).WaitAsync();
        Assert.Equal(new JobError(ErrorCodes.Timeout, "The job passed its --time-limit of 0.05 s."), ended.Error);
    }

    private async Task<string> ListVersionNumbersAsync() =>
        string.Join(' ', (await Coterie.ListVersionsAsync(_name)).Select(graph => graph.Version));
}
