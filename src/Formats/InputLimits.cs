namespace Coterie.Formats;

/// <summary>The most that a file may ask of its reader.</summary>
public sealed record InputLimits(
    long UnpackedBytes = 64L << 30, int LineBytes = 64 << 20, int NameBytes = 4 << 10, int Nesting = 64, long AttributeBytes = 1L << 30);
