using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Coterie.Algorithms.Collections;

namespace Coterie.Silo;

/// <summary>
/// The secret by which silos know each other. In a cluster, each takes the one that is in Redis, and offers its own if
/// there is none.
/// </summary>
internal sealed class SiloSecret
{
    // Silos take a new one at different moments.
    private string? _previous;

    public string Current { get; private set; } = RandomNumberGenerator.GetHexString(32);

    public void Adopt(string secret)
    {
        if (secret != Current)
        {
            _previous = Current;
            Current = secret;
        }
    }

    public bool Accepts(string offered) => AreEqual(offered, Current) || (_previous is { } previous && AreEqual(offered, previous));

    private static bool AreEqual(string left, string right) =>
        CryptographicOperations.FixedTimeEquals(MemoryMarshal.AsBytes(left.AsSpan()), MemoryMarshal.AsBytes(right.AsSpan()));
}
