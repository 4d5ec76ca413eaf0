using Coterie.Contracts.Options;

namespace Coterie.Silo;

/// <summary>Where a server listens and stores, and who may call it.</summary>
public sealed record ServerSettings
{
    public const string DefaultUrl = "http://localhost:7311";

    [Option("Where to serve HTTP. Separate several addresses with semicolons.")]
    public string Urls { get; init; } = DefaultUrl;

    [Option("The folder for the SQLite file. It is made if need be.")]
    public string Data { get; init; } = "coterie-data";

    [Option("Form a cluster, and keep graphs, in this Redis instead: host:port[,password=…][,ssl=true][,defaultDatabase=…].")]
    public string? Redis { get; init; }

    [Option(
        "Where Redis has replicas, how many must have a write before it is acknowledged. With 0, a failover may lose writes.",
        AtLeast = 0,
        AtMost = 64)]
    public int RedisReplicas { get; init; } = 1;

    [Option("With Redis, keep the blocks of graphs and results at s3://BUCKET/PREFIX. The AWS_… variables say how to reach it.")]
    public string? Blocks { get; init; }

    [Option("Silos and clients with the same id form one cluster.")]
    public string ClusterId { get; init; } = "coterie";

    [Option("The IP address at which other silos and .NET clients reach this one, or auto for that of the machine's name.")]
    public string SiloAddress { get; init; } = "127.0.0.1";

    [Option("The port for calls between silos. By default, a free one.", AtLeast = 1, AtMost = 65535)]
    public int? SiloPort { get; init; }

    [Option("The port for .NET clients. By default there is none.", AtLeast = 0, AtMost = 65535)]
    public int? GatewayPort { get; init; }

    [Option("Take the silo's address from its pod, and learn from Kubernetes at once when another pod has gone.")]
    public bool Kubernetes { get; init; }

    [Option("A PEM certificate, which turns on mutual TLS between silos and for .NET clients.")]
    public string? TlsCertificate { get; init; }

    [Option("The PEM private key, if it is not in the certificate's file.")]
    public string? TlsKey { get; init; }

    [Option("The PEM certificate of the authority that signs those of all silos and clients.")]
    public string? TlsAuthority { get; init; }

    [Option(
        "On SIGTERM, go on taking requests for this long while not ready, so that a load balancer can turn away.",
        AtLeast = 0,
        AtMost = 3600)]
    public TimeSpan DrainDelay { get; init; }

    [Option("Then wait this long for requests under way.", AtLeast = 0, AtMost = 86_400)]
    public TimeSpan DrainTimeout { get; init; } = TimeSpan.FromSeconds(120);

    [Option("Serve the Orleans dashboard at /dashboard.")]
    public bool Dashboard { get; init; }

    [Option("The form of the log on standard error.", Choices = ["text", "json"])]
    public string LogFormat { get; init; } = "text";

    [Option("The largest JSON request.", Bytes = true, AtLeast = 1, AtMost = 1 << 30)]
    public int MaxRequest { get; init; } = 64 << 20;

    [Option("Listen beyond loopback even though there is no key, so that anyone who can connect may do anything.")]
    public bool AllowAnonymous { get; init; }

    [Option("A file of named keys, as 'coterie keys add' writes it. It is read again when it changes.")]
    public string? Keys { get; init; }

    [Option("The key that allows everything.", Secret = true)]
    public string? ApiKey { get; init; }

    [Option("The key that allows reading and searching.", Secret = true)]
    public string? ReadKey { get; init; }

    /// <summary>Keeps graphs and jobs in the process's memory, and not in <see cref="Data"/>.</summary>
    public bool InMemory { get; init; }

    /// <summary>Takes the log instead of the console.</summary>
    internal Microsoft.Extensions.Logging.ILoggerProvider? Log { get; init; }

    /// <summary>Takes the place of AWS_ENDPOINT_URL.</summary>
    internal string? BlocksEndpoint { get; init; }

    /// <summary>A file of keys counts even while it has none, so that removing the last does not open the server.</summary>
    internal bool AsksForKeys => Keys is not null || !string.IsNullOrWhiteSpace(ApiKey) || !string.IsNullOrWhiteSpace(ReadKey);

    /// <summary>In a pod, the silo and gateway ports are open on every address.</summary>
    internal string SiloHost => Kubernetes ? "0.0.0.0" : SiloAddress;

    // A record would print its keys.
    public override string ToString() => nameof(ServerSettings);
}
