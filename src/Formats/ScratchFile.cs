namespace Coterie.Formats;

public static class ScratchFile
{
    /// <summary>A private file that is gone when it is closed, even if the process is killed.</summary>
    public static FileStream Create(string? folder)
    {
        string path = Path.Combine(folder ?? Path.GetTempPath(), $"coterie-{Guid.NewGuid():N}.tmp");
        FileStreamOptions options = new() { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, BufferSize = 0 };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        FileStream file = new(path, options);
        File.Delete(path);
        return file;
    }
}
