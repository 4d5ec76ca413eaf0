namespace Coterie.Silo;

/// <summary>Where a server listens and stores, and who may call it.</summary>
public sealed record ServerSettings
{
    public const string DefaultUrl = "http://localhost:7311";

    [Option("Where to serve HTTP. Separate several addresses with semicolons.")]
    public string Urls { get; init; } = DefaultUrl;

    [Option("The folder for the SQLite file. It is made if need be.")]
    public string Data { get; init; } = "coterie-data";

    [Option("Silos and clients with the same id form one cluster.")]
    public string ClusterId { get; init; } = "coterie";

    [Option("The port for calls between silos. By default, a free one.", AtLeast = 1, AtMost = 65535)]
    public int? SiloPort { get; init; }

    [Option("The port for .NET clients. By default there is none.", AtLeast = 0, AtMost = 65535)]
    public int? GatewayPort { get; init; }

    [Option("The largest JSON request.", Bytes = true, AtLeast = 1, AtMost = 1 << 30)]
    public int MaxRequest { get; init; } = 64 << 20;

    [Option("Listen beyond loopback even though there is no key, so that anyone who can connect may do anything.")]
    public bool AllowAnonymous { get; init; }

    [Option("The key that allows everything.", Secret = true)]
    public string? ApiKey { get; init; }

    [Option("The key that allows reading and searching.", Secret = true)]
    public string? ReadKey { get; init; }

    // A record would print its keys.
    public override string ToString() => nameof(ServerSettings);
}
