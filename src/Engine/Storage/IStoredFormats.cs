namespace Coterie.Engine.Storage;

/// <summary>The stored formats that this engine may use, given the others that share its store.</summary>
public interface IStoredFormats
{
    /// <summary>The newest format that this engine reads.</summary>
    int Readable { get; }

    /// <summary>The newest format that all of them read.</summary>
    int Writable { get; }
}
