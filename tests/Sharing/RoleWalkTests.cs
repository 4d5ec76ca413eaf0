using System.Net;
using System.Reflection;
using System.Text.RegularExpressions;
using Coterie.Grains.Interfaces;
using Coterie.Grains.Shards;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Coterie.Tests.Sharing;

/// <summary>
/// Every route and every grain method, with every role, on the key's own graph and job, on another team's, and on none.
/// The roles that are expected follow from the manual's words, and not from the marks in the product.
/// </summary>
public sealed partial class RoleWalkTests : IAsyncLifetime
{
    private const string Edges = "a b\nb c\nc a\nc d";

    private static readonly Subject Nothing = new(
        new("none", 1, 0, 0, false, [], new(0, 0, 0, 0, 0), Guid.NewGuid(), default, []), "0123456789abcdef");

    private SharedServer _shared = null!;
    private Subject _theirs = null!;

    public async ValueTask InitializeAsync()
    {
        _shared = await SharedServer.StartAsync([.. Enum.GetValues<KeyRole>().Select(role => new KeyInfo($"{role}", role, ["our*"]))]);
        _theirs = await MakeAsync("their-graph");
    }

    [Fact]
    public async Task Every_route_keeps_to_the_role_and_answers_for_another_team_as_for_nothing()
    {
        RouteEndpoint[] routes = [.. _shared.Server.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()];
        Assert.Contains(routes, route => route.RoutePattern.RawText == "/v1/jobs/{id}/compare/{other}");
        foreach (KeyRole role in Enum.GetValues<KeyRole>())
        {
            HttpClient http = _shared.Raw($"{role}");
            foreach (RouteEndpoint route in routes)
            {
                string pattern = route.RoutePattern.RawText!;
                string method = route.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods[0] ?? "GET";
                Subject ours = await MakeAsync("ours");
                (HttpStatusCode status, string body) = await SendAsync(ours, ours);
                bool showsAllGraphs = pattern.StartsWith("/dashboard", StringComparison.Ordinal) || pattern == "/metrics";
                bool isRefused = showsAllGraphs || role < LeastRoleFor(method, pattern);
                Assert.Equal((role, method, pattern, isRefused), (role, method, pattern, status == HttpStatusCode.Forbidden));
                Assert.DoesNotMatch($"unknown-graph|unknown-job|\"unauthorized\"|their-graph|{_theirs.Job}", body);
                if (pattern.StartsWith("/v1/", StringComparison.Ordinal) && Parameter().IsMatch(pattern))
                {
                    Assert.Matches("^/v1/(graphs/{name}|jobs/{id})", pattern);
                    await AssertHiddenAsync(subject => SendAsync(subject, ours));
                }

                if (pattern.Contains("{other}"))
                {
                    await AssertHiddenAsync(subject => SendAsync(ours, subject));
                }

                async Task<(HttpStatusCode Status, string Body)> SendAsync(Subject subject, Subject other)
                {
                    string path = pattern.Replace("{name}", subject.Graph.Name).Replace("{id}", subject.Job).Replace("{other}", other.Job);
                    using HttpRequestMessage request = new(new(method), Parameter().Replace(path, "1"));
                    request.Content = method is "PUT" or "POST" ? new StringContent(pattern.EndsWith('}') ? Edges : "{}") : null;
                    using HttpResponseMessage response = await http.SendAsync(request);
                    return (response.StatusCode, other.Mask(subject.Mask(await response.Content.ReadAsStringAsync())));
                }
            }
        }

        await AssertTheirsIsUntouchedAsync();

        async Task AssertHiddenAsync(Func<Subject, Task<(HttpStatusCode Status, string Body)>> send)
        {
            (HttpStatusCode Status, string Body) answer = await send(_theirs);
            Assert.Equal((HttpStatusCode.NotFound, (await send(Nothing)).Body), answer);
        }
    }

    [Fact]
    public async Task Every_grain_method_keeps_to_the_role_and_answers_for_another_team_as_for_nothing()
    {
        IGrainFactory full = await _shared.ConnectAsync(SharedServer.Full);
        MethodInfo[] methods =
        [
            .. new[] { typeof(IGraphGrain), typeof(IShardGrain) }.SelectMany(type => type.Assembly.GetTypes())
                .Where(type => type.IsInterface && type.IsAssignableTo(typeof(IGrain)))
                .SelectMany(type => type.GetMethods()),
        ];
        Subject theirs = await LeaseAsync(_theirs);
        Subject nothing = Nothing with { Lease = theirs.Lease! with { Graph = Nothing.Graph.Name } };
        int hidden = 0;
        foreach (KeyRole role in Enum.GetValues<KeyRole>())
        {
            IGrainFactory grains = await _shared.ConnectAsync($"{role}");
            foreach (MethodInfo method in methods)
            {
                string name = $"{role} {method.DeclaringType!.Name}.{method.Name}";
                if (method.DeclaringType.Assembly != typeof(IGraphGrain).Assembly)
                {
                    Assert.Equal((name, ErrorCodes.Forbidden), (name, (await new GrainCall(method, theirs).TryAsync(grains))?.Code));
                    continue;
                }

                Subject ours = await LeaseAsync(await MakeAsync("ours"));
                GrainCall own = new(method, ours);
                string? code = (await own.TryAsync(grains))?.Code;
                Assert.Equal((name, role < LeastRoleFor(method)), (name, code == ErrorCodes.Forbidden));
                Assert.False(code is ErrorCodes.UnknownGraph or ErrorCodes.UnknownJob or ErrorCodes.Unauthorized, name);

                // Each place that names a graph or a job is tried alone, with the key's own in all others.
                foreach (string place in own.Places)
                {
                    ours = await LeaseAsync(await MakeAsync("ours"));
                    CoterieException? forTheirs = await new GrainCall(method, ours, place, theirs).TryAsync(grains);
                    CoterieException? forNothing = await new GrainCall(method, ours, place, nothing).TryAsync(grains);
                    Assert.Equal((name, nothing.Mask(forNothing?.Message)), (name, theirs.Mask(forTheirs?.Message)));
                    if (method.Name == nameof(IJobGrain.SubmitAsync) && place == GrainCall.Key)
                    {
                        // Any id may be chosen for a new job. The two new jobs go, so that their ids name nothing again.
                        await _shared.Admin.DeleteJobsAsync(new() { Graph = "ours" });
                    }
                    else
                    {
                        Assert.True(forTheirs?.Code is ErrorCodes.UnknownGraph or ErrorCodes.UnknownJob, $"{name} {place}");
                    }

                    hidden++;
                }
            }
        }

        Assert.InRange(hidden, 4 * 45, int.MaxValue);
        await AssertTheirsIsUntouchedAsync();

        async Task<Subject> LeaseAsync(Subject subject) => subject with
        {
            Lease = await full.GetGrain<IGraphGrain>(subject.Graph.Name).LeaseAsync(subject.Graph.Id, subject.Graph.Version),
        };
    }

    [Fact]
    public async Task A_job_submitted_under_the_id_of_another_team_runs_and_answers_its_key_under_that_id()
    {
        GraphInfo ours = (await MakeAsync("ours")).Graph;
        IGrainFactory grains = await _shared.ConnectAsync("Analyse");
        foreach (string chosen in new[] { _theirs.Job, Nothing.Job })
        {
            IJobGrain grain = grains.GetGrain<IJobGrain>(chosen);
            JobInfo job = await grain.SubmitAsync(ours.Name, ours.Id, ours.Version, new Leiden());
            Assert.NotEqual(chosen, job.Id);
            Assert.Equal(job.Id, (await grain.SubmitAsync(ours.Name, ours.Id, ours.Version, new Leiden())).Id);

            JobInfo ended = await (await _shared.Admin.GetJobAsync(job.Id)).WaitAsync();
            Assert.Equal(("ours", "Analyse", JobState.Succeeded), (ended.Graph, ended.Owner, ended.State));
            Assert.Equal(job.Id, (await grain.GetAsync(TimeSpan.Zero)).Id);
            Assert.Equal(job.Id, (await grains.GetGrain<IJobGrain>(job.Id).GetAsync(TimeSpan.Zero)).Id);

            await grain.DeleteAsync("twice");
            await grain.DeleteAsync("twice");
            Assert.Equal($"There is no job {chosen}.", (await FailAsync(() => grain.GetAsync(TimeSpan.Zero))).Message);
        }

        await AssertTheirsIsUntouchedAsync();
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task Lists_and_earlier_jobs_show_nothing_of_another_team(bool overGrains)
    {
        Subject ours = await MakeAsync("ours");
        ICoterie coterie = await _shared.OpenAsync("Write", overGrains);
        KeyInfo key = await coterie.GetKeyAsync();
        Assert.Equal(("Write", KeyRole.Write, "our*"), (key.Name, key.Role, key.Graphs.Single()));
        Assert.Equal("ours", Assert.Single(await coterie.ListGraphsAsync()).Name);
        Assert.Null((await coterie.FindGraphsAsync(new() { Name = "*", Limit = 1 })).Next);
        Assert.Equal(ours.Job, Assert.Single(await coterie.ListJobsAsync()).Id);
        Assert.Equal(new KeyUsage("Write", 0, 0), Assert.Single(await coterie.GetUsageAsync()));

        Graph graph = await coterie.GetGraphAsync("ours");
        foreach (Func<string, JobMethod> method in new Func<string, JobMethod>[] { From, Within })
        {
            Assert.Equal($"There is no job {_theirs.Job}.", (await FailAsync(() => graph.StartJobAsync(method(_theirs.Job)))).Message);
            Assert.Equal($"There is no job {Nothing.Job}.", (await FailAsync(() => graph.StartJobAsync(method(Nothing.Job)))).Message);
            Assert.Equal("Write", (await (await graph.StartJobAsync(method(ours.Job))).WaitAsync()).Owner);
        }

        await coterie.PreviewAsync(Files.Stream(Edges));
        Assert.Equal(ErrorCodes.UnknownGraph, (await FailAsync(() => coterie.ImportTextAsync("preview", Edges))).Code);
        await coterie.DeleteJobAsync(ours.Job, "again");
        await coterie.DeleteJobAsync(ours.Job, "again");
        Assert.Equal(2, await coterie.DeleteJobsAsync(new() { Graph = "*" }));
        await AssertTheirsIsUntouchedAsync();

        static JobMethod From(string job) => new Leiden { From = job };
        static JobMethod Within(string job) => new Leiden { Within = $"{job}:0" };
    }

    [Fact]
    public async Task A_lease_that_names_the_data_of_another_graph_is_refused_and_an_honest_one_outlives_its_graph()
    {
        await _shared.Admin.EditAsync("their-graph", new() { AddVertices = ["secret"] });
        GraphInfo theirs = (await _shared.Admin.SetAttributesAsync("their-graph", Files.Stream("name,kind\na,x"))).Info;
        IGraphGrain theirOwner = (await _shared.ConnectAsync(SharedServer.Full)).GetGrain<IGraphGrain>(theirs.Name);
        GraphContent other = (await theirOwner.LeaseAsync(theirs.Id, theirs.Version)).Content;
        GraphInfo ours = (await MakeAsync("ours")).Graph;
        IGrainFactory grains = await _shared.ConnectAsync("Read");
        GraphLease lease = await grains.GetGrain<IGraphGrain>("ours").LeaseAsync(ours.Id, ours.Version);
        IContentGrain content = grains.GetGrain<IContentGrain>(0);
        GraphContent own = lease.Content;
        Assert.Equal(4, (await content.ReadVerticesAsync(lease, "", 0)).Items.Length);

        GraphContent[] mixed =
        [
            other, own with { Base = other.Base }, own with { Layers = other.Layers }, own with { Attributes = other.Attributes },
            own with { Index = other.Index },
        ];
        foreach (GraphLease wrong in mixed.Select(parts => lease with { Content = parts }))
        {
            SearchRequest search = new(wrong, new Auto(), [new[] { "a" }]);
            Assert.Equal(ErrorCodes.UnknownVersion, (await FailAsync(() => content.ReadVerticesAsync(wrong, "", 0))).Code);
            Assert.Equal(ErrorCodes.UnknownVersion, (await FailAsync(() => grains.GetGrain<ISearchGrain>("any").SearchAsync(search))).Code);
        }

        // As the released client sends it, and as one that this owner has not given.
        await _shared.Admin.DeleteGraphAsync("ours");
        GraphLease released = lease with { Created = null, Content = own with { Branch = null, Index = null } };
        Assert.Equal(4, (await content.ReadVerticesAsync(released, "", 0)).Items.Length);
        Assert.Equal(4, (await content.ReadVerticesAsync(released with { Version = 7 }, "", 0)).Items.Length);
    }

    public ValueTask DisposeAsync() => _shared.DisposeAsync();

    private static Task<CoterieException> FailAsync(Func<Task> call) => Assert.ThrowsAsync<CoterieException>(call);

    private static KeyRole LeastRoleFor(string method, string route) => route switch
    {
        _ when method == "GET" || route.Contains("/local") || route.Contains("/subgraph") || route.Contains("-table") => KeyRole.Read,
        _ when route.Contains("/jobs") => KeyRole.Analyse,
        _ => KeyRole.Write,
    };

    private static KeyRole LeastRoleFor(MethodInfo method) => (method.DeclaringType!.Name, method.Name) switch
    {
        (nameof(IImportGrain) or nameof(IEventTableGrain) or nameof(IPreviewGrain) or nameof(ILargeEditGrain), _) => KeyRole.Write,
        (nameof(IJobGrain) or nameof(IJobLabelGrain), "SubmitAsync" or "CancelAsync" or "DeleteAsync" or "LabelAsync") => KeyRole.Analyse,
        (_, var name) when Changes().IsMatch(name) => KeyRole.Write,
        _ => KeyRole.Read,
    };

    [GeneratedRegex(@"\{[^}]*\}")]
    private static partial Regex Parameter();

    [GeneratedRegex("^(Append|Delete|Edit|Index|Set)")]
    private static partial Regex Changes();

    /// <summary>A graph and a job that has succeeded, made again only if a call has deleted them.</summary>
    private async Task<Subject> MakeAsync(string name)
    {
        ICoterie admin = _shared.Admin;
        Graph graph = (await admin.FindGraphsAsync(new() { Name = name })).Items is []
            ? await admin.ImportTextAsync(name, Edges)
            : await admin.GetGraphAsync(name);
        Job job = await graph.StartJobAsync(new Louvain(), $"on {graph.Info.Version}");
        await job.WaitAsync();
        return new(graph.Info, job.Id);
    }

    private async Task AssertTheirsIsUntouchedAsync()
    {
        Assert.Single(await _shared.Admin.ListVersionsAsync("their-graph"));
        Assert.Null(Assert.Single((await _shared.Admin.FindJobsAsync(new() { Graph = "their-graph" })).Items).Label);
    }

    private sealed record Subject(GraphInfo Graph, string Job, GraphLease? Lease = null)
    {
        public string Mask(string? text) => (text ?? "").Replace($"'{Graph.Name}'", "GRAPH").Replace($"job {Job}", "JOB");
    }

    /// <summary>A call whose arguments all name one subject, but for one place.</summary>
    private sealed class GrainCall(MethodInfo method, Subject usual, string? place = null, Subject? other = null)
    {
        public const string Key = "the grain's key";

        // Any other text might name a graph or a job, and must be given its meaning here before the walk passes.
        private static readonly string[] PlainTexts = ["idempotencyKey", "prefix", "format", "around", "label"];

        private Type Contract => method.DeclaringType!;

        private bool IsForClients => Contract.Assembly == typeof(IGraphGrain).Assembly;

        private bool IsKeyed => Contract.IsAssignableTo(typeof(IGrainWithStringKey)) && Contract != typeof(ISearchGrain);

        public IEnumerable<string> Places => method.GetParameters()
            .Where(parameter => parameter.Name is "graph" or "job" or "other" || NamesGraph(parameter.ParameterType))
            .Select(parameter => parameter.Name!)
            .Concat(IsKeyed ? [Key] : []);

        /// <summary>Null unless the call fails in a way that Coterie explains.</summary>
        public async Task<CoterieException?> TryAsync(IGrainFactory grains)
        {
            object grain = Contract switch
            {
                _ when IsKeyed => grains.GetGrain(Contract, Contract.Name.Contains("Job") ? At(Key).Job : KeyOfGraph()),
                _ when Contract == typeof(ISearchGrain) => grains.GetGrain(Contract, "any"),
                _ when Contract.IsAssignableTo(typeof(IGrainWithGuidKey)) => grains.GetGrain(Contract, Guid.NewGuid()),
                _ => grains.GetGrain(Contract, 0L),
            };
            object?[] arguments = Array.ConvertAll(method.GetParameters(), parameter => IsForClients ? ValueOf(parameter) : null);
            return await Record.ExceptionAsync(() => (Task)method.Invoke(grain, arguments)!) as CoterieException;

            string KeyOfGraph() => IsForClients ? At(Key).Graph.Name : $"{Guid.Empty:N}/rows/0";
        }

        private static bool NamesGraph(Type type) =>
            type == typeof(GraphLease) || type == typeof(GraphInfo) || type == typeof(SearchRequest);

        private Subject At(string name) => name == place ? other! : usual;

        private object? ValueOf(ParameterInfo parameter)
        {
            Subject subject = At(parameter.Name!);
            Type type = parameter.ParameterType;
            return parameter.Name switch
            {
                _ when type == typeof(GraphLease) => subject.Lease,
                _ when type == typeof(GraphInfo) => subject.Graph,
                _ when type == typeof(SearchRequest) => new SearchRequest(subject.Lease!, new Auto(), [new[] { "a" }]),
                _ when type == typeof(JobMethod) => new Louvain(),
                "graph" => subject.Graph.Name,
                "job" or "other" => subject.Job,
                "graphId" => subject.Graph.Id,
                "version" => subject.Graph.Version,
                "idempotencyKey" => null,
                _ when type == typeof(string) =>
                    PlainTexts.Contains(parameter.Name) ? "csv" : throw new InvalidOperationException(parameter.Name),
                _ => type.GetConstructor([]) is null ? null : Activator.CreateInstance(type),
            };
        }
    }
}
