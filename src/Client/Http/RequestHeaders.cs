using Coterie.Contracts.Graphs;

namespace Coterie.Client.Http;

/// <summary>Makes the requests that carry an idempotency key or a precondition.</summary>
internal static class RequestHeaders
{
    /// <summary>Marks a request that is about one version of a graph.</summary>
    public static HttpRequestOptionsKey<GraphInfo> HeldVersion { get; } = new("coterie.version");

    // A header cannot hold an empty list, so this tag, which no version has, stands for one.
    private const string NoTag = "\"\"";

    public static HttpRequestMessage Write(HttpMethod method, string path, string? idempotencyKey, Precondition? precondition)
    {
        HttpRequestMessage request = new(method, path);
        if (idempotencyKey is not null)
        {
            request.Add("Idempotency-Key", IdempotencyKey.Checked(idempotencyKey));
        }

        request.AddTags("If-Match", precondition?.IfMatch);
        request.AddTags("If-None-Match", precondition?.IfNoneMatch);
        return request;
    }

    public static void Add(this HttpRequestMessage request, string header, string value)
    {
        if (value.Any(char.IsControl))
        {
            throw new CoterieException(ErrorCodes.InvalidRequest, $"The header {header} cannot hold control characters.");
        }

        request.Headers.TryAddWithoutValidation(header, value);
    }

    private static void AddTags(this HttpRequestMessage request, string header, string[]? tags)
    {
        if (tags is not null)
        {
            request.Add(header, tags.Length == 0 ? NoTag : string.Join(", ", tags));
        }
    }
}
