namespace Coterie.Formats;

/// <summary>A file that cannot be read right. The message is one sentence with the place and the cause.</summary>
public sealed class InputException(string message, bool overLimit = false) : Exception(message)
{
    /// <summary>Whether the file may be sound, and only passes one of the <see cref="InputLimits"/>.</summary>
    public bool OverLimit { get; } = overLimit;

    /// <summary>Whether a failure inside a decoder is the decoder's own, and not one that only passes through it.</summary>
    public static bool IsFromDecoder(Exception error) =>
        error is not (InputException or OperationCanceledException or OutOfMemoryException or ScratchFullException);
}
