namespace Coterie.Engine.Hosting;

/// <summary>The engines that share a store. Each has an address, and a worker for jobs.</summary>
public interface IMembership
{
    string OwnAddress { get; }

    /// <summary>In the same order wherever it is asked.</summary>
    string[] LiveAddresses();

    /// <summary>The live engines with the oldest kernels. Null if none is live, or until a new one's version is known.</summary>
    Lineup? FindLineup();
}

/// <summary>Engines that may share a job.</summary>
/// <param name="Addresses">In the same order wherever it is asked.</param>
public sealed record Lineup(string[] Addresses, int Kernels);
