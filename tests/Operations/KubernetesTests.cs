using System.Collections.Concurrent;
using System.Net;
using k8s;
using k8s.Models;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Coterie.Tests.Operations;

[Collection(nameof(Alone))]
public sealed class KubernetesTests : IDisposable
{
    private readonly ProcessCluster _cluster = new();
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task The_manifests_fit_the_apis_types_and_start_a_silo_that_passes_its_probes_and_drains()
    {
        Outcome rendered = await Shell.FinishAsync(
            Shell.Start("kubectl", ["kustomize", Path.Combine(Files.Root, "deploy", "k8s")], ("KUBECONFIG", _folder.Write("none", ""))));
        List<object> objects = KubernetesYaml.LoadAllFromString(rendered.Output, strict: true);
        Assert.Equal(12, objects.Count);
        V1PodTemplateSpec template = objects.OfType<V1Deployment>().Single().Spec.Template;
        V1Container container = template.Spec.Containers.Single();
        Assert.True(template.Spec.SecurityContext.RunAsNonRoot == true && container.SecurityContext.ReadOnlyRootFilesystem == true);

        ConcurrentBag<string> verbs = [];
        V1Pod pod = new() { Metadata = new() { Name = "coterie-1", NamespaceProperty = "coterie", Labels = template.Metadata.Labels } };
        await using WebApplication api = await MockServer.StartAsync(context => AnswerAsync(context, pod, verbs));
        await _cluster.Redis.StartAsync("--requirepass", "redis-password");
        string[] arguments = [.. container.Args.Skip(1).Select(argument => container.Ports.Aggregate(
            argument.Replace("+", "127.0.0.1"), (text, port) => text.Replace($"{port.ContainerPort}", $"{Shell.FreePort()}")))];
        using ServerProcess silo =
            await ServerProcess.StartAsync(arguments, [.. Resolve(container.Env, pod), ("KUBECONFIG", WriteKubeConfig(api.Urls.Single()))]);

        V1Probe[] probes = [container.StartupProbe, container.LivenessProbe, container.ReadinessProbe];
        foreach (V1HTTPGetAction probe in probes.Select(declared => declared.HttpGet))
        {
            Assert.Contains(
                $"--urls=http://+:{container.Ports.Single(port => port.Name == probe.Port.Value).ContainerPort}", container.Args);
            Assert.Equal(HttpStatusCode.OK, (await _cluster.Http.GetAsync(silo.Url + probe.Path)).StatusCode);
        }

        await Eventually.HoldsAsync(() => verbs.Contains("watch"), "the silo watches the pods");
        Assert.Equal(objects.OfType<V1Role>().Single().Rules.Single().Verbs.Order(), verbs.Distinct().Order());

        Task<int> stopping = silo.StopAsync();
        await Eventually.HoldsAsync(
            async () => !(await _cluster.Http.GetAsync(silo.Url + container.ReadinessProbe.HttpGet.Path)).IsSuccessStatusCode,
            "the silo turns unready");
        _cluster.Http.DefaultRequestHeaders.Authorization = new("Bearer", "api-key");
        Assert.Equal("[]", await _cluster.Http.GetStringAsync(silo.Url + "/v1/graphs"));
        Assert.Equal(0, await stopping);
        Assert.DoesNotMatch("redis-password|api-key", silo.Log);
    }

    public void Dispose()
    {
        _cluster.Dispose();
        _folder.Dispose();
    }

    private static async Task AnswerAsync(HttpContext context, V1Pod pod, ConcurrentBag<string> verbs)
    {
        string verb = context.Request switch
        {
            { Method: not "GET" } request => request.Method,
            { } request when request.Query["watch"] == "true" => "watch",
            { } request when request.Path.Value!.EndsWith("/pods", StringComparison.Ordinal) => "list",
            _ => "get",
        };
        verbs.Add(verb);
        await context.Response.WriteAsync(
            verb == "watch" ? "" : KubernetesJson.Serialize(verb == "list" ? new V1PodList { Items = [pod], Metadata = new() } : pod));
        await Task.Delay(verb == "watch" ? Timeout.Infinite : 0, context.RequestAborted)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
    }

    /// <summary>As the kubelet would. Each secret's value is its key's name.</summary>
    private IEnumerable<(string, string)> Resolve(IList<V1EnvVar> variables, V1Pod pod)
    {
        Dictionary<string, string> values = [];
        foreach (V1EnvVar variable in variables)
        {
            values[variable.Name] = variable.ValueFrom?.SecretKeyRef?.Key ?? variable.ValueFrom?.FieldRef.FieldPath switch
            {
                null => values.Aggregate(variable.Value, (text, known) => text.Replace($"$({known.Key})", known.Value))
                    .Replace("redis:6379", _cluster.Redis.Address),
                "metadata.name" => pod.Metadata.Name,
                "metadata.namespace" => pod.Metadata.NamespaceProperty,
                "status.podIP" => "127.0.0.1",
                var label => pod.Metadata.Labels[label.Split('\'')[1]],
            };
        }

        return values.Select(pair => (pair.Key, pair.Value));
    }

    private string WriteKubeConfig(string server) => _folder.Write("kubeconfig", $$"""
        current-context: mock
        clusters: [{ name: mock, cluster: { server: "{{server}}" } }]
        contexts: [{ name: mock, context: { cluster: mock, user: mock } }]
        users: [{ name: mock, user: { token: mock } }]
        """);
}
