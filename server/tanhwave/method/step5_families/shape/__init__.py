"""What a wave is: a front, a pulse or periodic, and whether it has poles on the real line.

It is read from the trees of the finished block, whichever class, reduction or real form has made them. `profile` writes
a function in one variable T, which runs from -1 to 1 for a hyperbolic wave. `analysis` takes the limits at those ends
and looks for roots between them. A function that is no such profile may be one without its `backdrops`, or a product of
`powers` of such. `constants` answers the questions on signs, and `wording` makes the comment.
"""
