# Types lines into an interactive shell on a terminal, and prints the arguments that meshferry then gets from each.
#   zsh -f type.zsh 'SHELL COMMAND' 'SETUP' LINE...
zmodload zsh/zpty
zpty shell "$1"
zpty -w shell "$2; meshferry() { echo \"<\"\"<\$*>\"\">\"; }"
for line in "${@:3}"; do
  zpty -w shell "$line"
  zpty -r shell answer '*<<*>>*'
  print -r -- "${${answer##*<<}%%>>*}"
done
zpty -d shell
