# In ~/.bashrc: source <(drnlab completion bash)
_drnlab() {
  local word=${COMP_WORDS[COMP_CWORD]} line="${COMP_WORDS[*]:1:COMP_CWORD}" suggestion
  COMPREPLY=()
  while IFS= read -r suggestion; do
    [[ $suggestion == "$word"* && $suggestion != /* && ($suggestion != -* || $word == -*) ]] && COMPREPLY+=("$suggestion")
  done < <(drnlab "[suggest:${#line}]" "$line" 2>/dev/null)
}
complete -o default -F _drnlab drnlab
