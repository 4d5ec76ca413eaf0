using System.Security.Cryptography;
using System.Text;
using Coterie.Grains.Interfaces;

namespace Coterie.Silo;

/// <summary>Says what a key allows. Keys are compared by their hashes, in constant time, so neither content nor length leaks.</summary>
internal sealed class AccessKeys(ServerSettings settings)
{
    private static readonly KeyInfo FullKey = new("api-key", KeyRole.Admin, ["*"]);
    private static readonly KeyInfo ReadKey = new("read-key", KeyRole.Read, ["*"]);

    private readonly byte[]? _write = Hash(settings.ApiKey);
    private readonly byte[]? _read = Hash(settings.ReadKey);

    public bool AreSet => _write is not null || _read is not null;

    public KeyInfo Demand(Access needed, string? key)
    {
        if (!AreSet || needed == Access.None)
        {
            return KeyInfo.Anyone;
        }

        byte[]? offered = Hash(key);
        bool writes = Matches(_write, offered);
        bool reads = Matches(_read, offered);
        if (!writes && !reads)
        {
            throw new CoterieException(
                ErrorCodes.Unauthorized,
                "The key is missing or wrong; the command line takes it from COTERIE_API_KEY or COTERIE_READ_KEY.");
        }

        if (!writes && needed != Access.Read)
        {
            throw new CoterieException(ErrorCodes.Forbidden, "This key allows only reading and searching.");
        }

        return writes ? FullKey : ReadKey;
    }

    private static byte[]? Hash(string? key) =>
        string.IsNullOrWhiteSpace(key) ? null : SHA256.HashData(Encoding.UTF8.GetBytes(key.Trim()));

    private static bool Matches(byte[]? wanted, byte[]? offered) =>
        wanted is not null && offered is not null && CryptographicOperations.FixedTimeEquals(wanted, offered);
}
