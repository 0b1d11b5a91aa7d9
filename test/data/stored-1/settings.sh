bbcmd 'glob:.* it'\''s' 'sort:-s+n' 'columns:*gn' 'interleave:1' 'preview:1'
