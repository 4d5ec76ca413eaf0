using System.Net;
using k8s;
using k8s.Autorest;
using k8s.Models;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Hosting.Kubernetes;

namespace Coterie.Silo.Hosting;

/// <summary>Checks a pod's rights before Orleans needs them, which answers a refusal by asking again without pause or end.</summary>
internal static class PodAccess
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static async Task DemandAsync(IServiceProvider services, CancellationToken cancellation)
    {
        KubernetesClientConfiguration account =
            services.GetRequiredService<IOptions<KubernetesHostingOptions>>().Value.GetClientConfiguration();
        string space = Environment.GetEnvironmentVariable("POD_NAMESPACE") ?? account.Namespace;
        string name = Environment.GetEnvironmentVariable("POD_NAME") ?? Environment.MachineName;
        ClusterOptions cluster = services.GetRequiredService<IOptions<ClusterOptions>>().Value;
        using Kubernetes api = new(account) { HttpClientTimeout = Patience };
        try
        {
            string[] denied = await FindDeniedAsync(api, space, ["get", "list", "watch"], cancellation);
            if (denied.Length > 0)
            {
                throw new CoterieException(
                    ErrorCodes.InvalidOption,
                    $"The pod's service account may not {string.Join(" or ", denied)} pods in the namespace {space}. " +
                    "It needs the Role and the RoleBinding of deploy/k8s/access.yaml.");
            }

            // Orleans sets these labels itself if they are wrong.
            V1Pod own = await api.ReadNamespacedPodAsync(name, space, cancellationToken: cancellation);
            bool isLabelled = own.GetLabel(KubernetesHostingOptions.ServiceIdLabel) == cluster.ServiceId
                && own.GetLabel(KubernetesHostingOptions.ClusterIdLabel) == cluster.ClusterId;
            if (!isLabelled && await FindDeniedAsync(api, space, ["patch"], cancellation) is not [])
            {
                throw new CoterieException(
                    ErrorCodes.InvalidOption,
                    $"The pod needs the labels {KubernetesHostingOptions.ServiceIdLabel}={cluster.ServiceId} and " +
                    $"{KubernetesHostingOptions.ClusterIdLabel}={cluster.ClusterId}, since its service account may not set them.");
            }
        }
        catch (HttpOperationException refusal) when (refusal.Response.StatusCode == HttpStatusCode.Unauthorized)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, "Kubernetes does not accept the token of the pod's service account.");
        }
        catch (Exception error) when (error is HttpOperationException or HttpRequestException or OperationCanceledException)
        {
            // Orleans meets any other failure too, tries again a few times, and then reports it.
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private static async Task<string[]> FindDeniedAsync(Kubernetes api, string space, string[] verbs, CancellationToken cancellation)
    {
        V1SelfSubjectAccessReview[] reviews = await Task.WhenAll(verbs.Select(verb => api.CreateSelfSubjectAccessReviewAsync(
            new() { Spec = new() { ResourceAttributes = new() { NamespaceProperty = space, Resource = "pods", Verb = verb } } },
            cancellationToken: cancellation)));
        return [.. verbs.Where((_, i) => !reviews[i].Status.Allowed)];
    }
}
