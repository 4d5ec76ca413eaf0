using Coterie.Contracts.Storage;

namespace Coterie.Engine.Hosting;

/// <summary>Knows what every graph and job stores, and for which key.</summary>
public interface ILedger
{
    /// <summary>Says that an account's record has been written, or that a claim on it has come to nothing.</summary>
    Task NoteChangeAsync(string account);

    Task<StorageReport> ReportAsync();

    /// <summary>Throws if the key would pass its quota.</summary>
    Task CheckAsync(StorageClaim claim);

    /// <summary>Also holds the room until the next change of the account, so that of two writes that race only one gets it.</summary>
    Task ClaimAsync(StorageClaim claim);
}
