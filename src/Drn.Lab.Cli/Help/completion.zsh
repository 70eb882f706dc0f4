# In ~/.zshrc, after compinit: source <(drnlab completion zsh)
_drnlab() {
  local line="${words[2,CURRENT]}"
  local -a suggestions=(${(f)"$(drnlab "[suggest:${#line}]" "$line" 2>/dev/null)"})
  [[ $PREFIX == -* ]] || suggestions=(${suggestions:#[-/]*})
  compadd -a suggestions || _files
}
compdef _drnlab drnlab
