using System.Net;
using k8s;
using k8s.Models;

namespace Coterie.Tests.Operations;

/// <summary>What can be checked without Kubernetes. scripts/kubernetes runs the manifests on a real control plane.</summary>
public sealed class KubernetesTests : IDisposable
{
    private static readonly string Deploy = Path.Combine(Files.Root, "deploy");

    private readonly ProcessCluster _cluster = new();
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("k8s", 1)]
    [InlineData("overlays/replicated", 3)]
    [InlineData("overlays/external", 0)]
    public async Task The_manifests_fit_the_apis_types_and_use_no_variable_before_it_is_set(string folder, int redisServers)
    {
        List<object> objects = await RenderAsync(folder);
        Assert.Equal(redisServers, objects.OfType<V1StatefulSet>().Sum(set => set.Spec.Replicas));
        Assert.DoesNotContain(Resolve(SiloOf(objects).Env).Values, value => value.Contains("$(", StringComparison.Ordinal));
        string rules = File.ReadAllText(Path.Combine(Deploy, "monitoring", "rules.yaml"));
        Assert.All(objects.OfType<V2HorizontalPodAutoscaler>().Single().Spec.Metrics, metric =>
            Assert.Contains($"record: pod:{metric.Pods.Metric.Name}:avg2m", rules));
    }

    [Fact]
    public async Task A_silo_with_the_manifests_settings_passes_its_probes_and_drains()
    {
        V1Container container = SiloOf(await RenderAsync("k8s"));
        await _cluster.Redis.StartAsync("--requirepass", "redis-password");
        string[] arguments = [.. container.Args.Except(["serve", "--kubernetes"]).Select(argument => container.Ports.Aggregate(
            argument.Replace("+", "127.0.0.1"), (text, port) => text.Replace($"{port.ContainerPort}", $"{Shell.FreePort()}")))];
        using ServerProcess silo = await ServerProcess.StartAsync(
            arguments, [.. Resolve(container.Env).Select(pair => (pair.Key, pair.Value.Replace("redis:6379", _cluster.Redis.Address)))]);

        V1Probe[] probes = [container.StartupProbe, container.LivenessProbe, container.ReadinessProbe];
        foreach (V1HTTPGetAction probe in probes.Select(declared => declared.HttpGet))
        {
            Assert.Contains(
                $"--urls=http://+:{container.Ports.Single(port => port.Name == probe.Port.Value).ContainerPort}", container.Args);
            Assert.Equal(HttpStatusCode.OK, (await _cluster.Http.GetAsync(silo.Url + probe.Path)).StatusCode);
        }

        Task<int> stopping = silo.StopAsync();
        await Eventually.HoldsAsync(
            async () => !(await _cluster.Http.GetAsync(silo.Url + container.ReadinessProbe.HttpGet.Path)).IsSuccessStatusCode,
            "the silo turns unready");
        _cluster.Http.DefaultRequestHeaders.Authorization = new("Bearer", "api-key");
        Assert.Equal("[]", await _cluster.Http.GetStringAsync(silo.Url + "/v1/graphs"));
        Assert.Equal(0, await stopping);
        Assert.DoesNotMatch("redis-password|api-key", silo.Log);
    }

    [Fact]
    public async Task The_alerts_fire_on_their_faults_and_not_on_a_sound_cluster()
    {
        Outcome outcome = await Shell.FinishAsync(
            Shell.Start("promtool", ["test", "rules", Path.Combine(Files.Root, "tests", "Operations", "alerts.yaml")]));
        Assert.True(outcome.ExitCode == 0, outcome.Output + outcome.Errors);
    }

    public void Dispose()
    {
        _cluster.Dispose();
        _folder.Dispose();
    }

    private static V1Container SiloOf(List<object> objects) =>
        objects.OfType<V1Deployment>().Single().Spec.Template.Spec.Containers.Single();

    /// <summary>As the kubelet would. Each secret's value is its key's name. The pod's own fields are left out.</summary>
    private static Dictionary<string, string> Resolve(IList<V1EnvVar> variables)
    {
        Dictionary<string, string> values = [];
        foreach (V1EnvVar variable in variables.Where(variable => variable.ValueFrom?.FieldRef is null))
        {
            values[variable.Name] = variable.ValueFrom?.SecretKeyRef.Key
                ?? values.Aggregate(variable.Value, (text, known) => text.Replace($"$({known.Key})", known.Value));
        }

        return values;
    }

    private async Task<List<object>> RenderAsync(string folder)
    {
        Outcome rendered = await Shell.FinishAsync(
            Shell.Start("kubectl", ["kustomize", Path.Combine(Deploy, folder)], ("KUBECONFIG", _folder.Write("none", ""))));
        Assert.True(rendered.ExitCode == 0, rendered.Errors);
        return KubernetesYaml.LoadAllFromString(rendered.Output, strict: true);
    }
}
