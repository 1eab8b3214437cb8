namespace Compiled.Testing;

/// <summary>A theory that is skipped when there is no corpus.</summary>
public sealed class CorpusTheoryAttribute : TheoryAttribute
{
    public CorpusTheoryAttribute() =>
        Skip = Corpus.Folder is null ? "Set COMPILED_CORPUS to the corpus folder to run this." : null;
}
