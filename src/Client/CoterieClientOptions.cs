using System.Security.Cryptography.X509Certificates;

namespace Coterie;

/// <summary>How to reach a cluster. With neither gateways nor Redis, the services must have an Orleans client already.</summary>
public sealed class CoterieClientOptions
{
    /// <summary>Each as <c>host:port</c>. Name several, so that the client outlives any one.</summary>
    public IList<string> Gateways { get; } = [];

    /// <summary>The cluster's Redis, where the client finds the gateways as they come and go. It can read and write all data.</summary>
    public string? Redis { get; set; }

    public string ClusterId { get; set; } = "coterie";

    /// <summary>The secret of a named key, or the server's COTERIE_API_KEY or COTERIE_READ_KEY.</summary>
    public string? Key { get; set; }

    /// <summary>For mutual TLS: this client's certificate, with its private key.</summary>
    public X509Certificate2? Certificate { get; set; }

    /// <summary>For mutual TLS: the authority that signs the silos' certificates.</summary>
    public X509Certificate2? Authority { get; set; }

    internal TimeProvider Time { get; set; } = TimeProvider.System;
}
